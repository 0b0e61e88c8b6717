package io.github.hessketch.inference.internal.penalty;

import io.github.hessketch.linalg.internal.dense.Factorisations;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The constraint that the singular values of X sum to at most a radius. */
public record NuclearBall(double radius, int free) implements Penalty {
  @Override
  public Subproblem subproblem(HessianFactor factor) {
    return new NuclearAdmm(factor, this);
  }

  /** Returns X' without the intercepts. */
  DMatrixRMaj matrix(double[][] x) {
    int d = x[0].length - free;
    DMatrixRMaj matrix = new DMatrixRMaj(x.length, d);
    for (int c = 0; c < x.length; c++) {
      System.arraycopy(x[c], free, matrix.data, c * d, d);
    }
    return matrix;
  }

  private double[] singularValues(double[][] x) {
    DMatrixRMaj matrix = matrix(x);
    return factorisations(matrix).singularValues(matrix);
  }

  static Factorisations factorisations(DMatrixRMaj matrix) {
    return Factorisations.forWork(
        20.0 * matrix.getNumElements() * Math.min(matrix.numRows, matrix.numCols));
  }

  double norm(double[][] x) {
    double norm = 0;
    for (double value : singularValues(x)) {
      norm += value;
    }
    return norm;
  }

  /**
   * Returns the nearest point of the unit ball, which has every singular value lowered by the same
   * amount.
   */
  static DMatrixRMaj projectToUnitBall(DMatrixRMaj matrix) {
    Factorisations.Svd svd = factorisations(matrix).svd(matrix);
    double sum = 0;
    double threshold = 0;
    for (int i = 0; i < svd.values.length; i++) {
      sum += svd.values[i];
      threshold = Math.max(threshold, (sum - 1) / (i + 1));
    }
    double[] lowered = new double[svd.values.length];
    for (int i = 0; i < lowered.length; i++) {
      lowered[i] = Math.max(0, svd.values[i] - threshold);
    }
    CommonOps_DDRM.multCols(svd.u, lowered);
    return CommonOps_DDRM.mult(svd.u, svd.vTransposed, null);
  }

  @Override
  public double[][] feasible(double[][] x) {
    double norm = norm(x);
    if (norm <= radius) {
      return x;
    }
    double[][] inside = new double[x.length][];
    for (int c = 0; c < x.length; c++) {
      inside[c] = Vectors.times(radius / norm, x[c]);
      System.arraycopy(x[c], 0, inside[c], 0, free);
    }
    return inside;
  }

  @Override
  public double[] ray(double[] direction) {
    double[] ray = new double[direction.length];
    System.arraycopy(direction, 0, ray, 0, free);
    return ray;
  }

  @Override
  public double[] gap(double[][] x, double[][] descent, double[] headroom) {
    double[] gaps = new double[x.length];
    gaps[0] =
        radius * singularValues(descent)[0] - Vectors.dot(matrix(x).data, matrix(descent).data);
    return gaps;
  }
}
