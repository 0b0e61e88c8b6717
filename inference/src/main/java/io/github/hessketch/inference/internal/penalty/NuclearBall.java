package io.github.hessketch.inference.internal.penalty;

import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** The constraint that the singular values of X, its rows times σ, sum to at most a radius. */
final class NuclearBall implements Penalty {
  final double radius;
  private final int free;
  private final double @Nullable [] deviations;

  NuclearBall(double radius, int free, double @Nullable [] deviations) {
    this.radius = radius;
    this.free = free;
    this.deviations = deviations;
  }

  @Override
  public Subproblem subproblem(HessianFactor factor) {
    return new NuclearSubproblem(factor, this, null);
  }

  @Override
  public Subproblem subproblem(HessianFactor factor, @Nullable Subproblem earlier) {
    return new NuclearSubproblem(factor, this, earlier);
  }

  /** Returns what a coordinate is multiplied by in the norm. */
  double unit(int j) {
    return j < free ? 0 : deviations == null ? 1 : deviations[j - free];
  }

  /** Returns the singular values, falling, of a matrix with at least one entry. */
  static double[] singularValues(double[][] rows) {
    DMatrixRMaj matrix = new DMatrixRMaj(rows);
    double size = Vectors.largest(matrix.data);
    if (size == 0 || !Double.isFinite(size)) {
      return new double[] {size};
    }
    Arrays.setAll(matrix.data, e -> matrix.data[e] / size);
    return Vectors.times(size, SingularBasis.factorisations(matrix).singularValues(matrix));
  }

  double norm(double[][] x) {
    double[][] held = new double[x.length][x[0].length];
    for (int c = 0; c < x.length; c++) {
      for (int j = free; j < x[c].length; j++) {
        held[c][j] = x[c][j] * unit(j);
      }
    }
    return Arrays.stream(singularValues(held)).sum();
  }

  @Override
  public double[][] feasible(double[][] x) {
    double norm = norm(x);
    if (norm <= radius) {
      return x;
    }
    double[][] inside = new double[x.length][x[0].length];
    for (int c = 0; c < x.length; c++) {
      for (int j = 0; j < x[c].length; j++) {
        inside[c][j] = unit(j) > 0 ? x[c][j] * (radius / norm) : x[c][j];
      }
    }
    return inside;
  }

  @Override
  public double[] ray(double[] direction) {
    double[] ray = new double[direction.length];
    Arrays.setAll(ray, j -> unit(j) > 0 ? 0 : direction[j]);
    return ray;
  }

  @Override
  public double[] gap(double[][] x, double[][] descent, double[] headroom) {
    double[] gaps = new double[x.length];
    double[][] held = new double[x.length][x[0].length];
    for (int c = 0; c < x.length; c++) {
      for (int j = free; j < x[c].length; j++) {
        held[c][j] = descent[c][j] == 0 ? 0 : descent[c][j] / unit(j);
        gaps[0] -= descent[c][j] * x[c][j];
      }
    }
    gaps[0] += radius * singularValues(held)[0];
    gaps[0] = Double.isFinite(gaps[0]) ? gaps[0] : Double.NaN;
    return gaps;
  }
}
