package io.github.hessketch.inference.internal.penalty;

import io.github.hessketch.linalg.internal.dense.Factorisations;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.factor.PlaneRotations;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The quadratic model in the coordinates that a set holds, zⱼ = unitⱼ xⱼ, once those with a unit of
 * 0 are eliminated. In the basis V of its right singular vectors it is diagonal.
 */
final class SingularBasis {
  /** A library's SVD is accurate relative to the longest column. Within this ratio that will do. */
  private static final double EVEN_COLUMNS = 16;

  /** The squared singular values that are not zero, falling, as shares of the first. */
  final double[] curvatures;

  /** The first singular value, or 0 if R sees no held coordinate. */
  final double largest;

  private final HessianFactor factor;
  private final ActiveColumns columns;
  private final double[] units;
  private final int[] held;
  private final double[][] vectors;

  SingularBasis(HessianFactor factor, double[] units) {
    this.factor = factor;
    this.units = units;
    held = IntStream.range(0, units.length).filter(j -> units[j] > 0).toArray();
    columns = new ActiveColumns(factor);
    IntStream.range(0, units.length).filter(j -> units[j] == 0).forEach(columns::add);
    DoubleSummaryStatistics lengths =
        Arrays.stream(held).mapToDouble(j -> factor.scale(j) / units[j]).summaryStatistics();
    DMatrixRMaj rest = new DMatrixRMaj(columns.rank() - columns.size(), held.length);
    for (int i = 0; i < rest.numRows; i++) {
      for (int k = 0; k < held.length; k++) {
        double length = factor.scale(held[k]) / units[held[k]] / lengths.getMax();
        rest.unsafe_set(i, k, columns.entry(columns.size() + i, held[k]) * length);
      }
    }
    vectors = orthogonalRows(rest, lengths.getMax() <= EVEN_COLUMNS * lengths.getMin());
    double[] values = Arrays.stream(vectors).mapToDouble(Vectors::norm).toArray();
    largest = values.length == 0 ? 0 : values[0] * lengths.getMax();
    curvatures = Arrays.stream(values).map(value -> Math.pow(value / values[0], 2)).toArray();
    Arrays.setAll(vectors, i -> Vectors.times(1 / values[i], vectors[i]));
  }

  /** Returns the right singular vectors, each times its value. */
  private static double[][] orthogonalRows(DMatrixRMaj matrix, boolean even) {
    if (matrix.getNumElements() == 0) {
      return new double[0][];
    }
    Factorisations library = factorisations(matrix);
    Factorisations.Svd svd = library.svd(matrix);
    double[][] rows;
    if (even) {
      CommonOps_DDRM.multRows(svd.values, svd.vTransposed);
      rows = Vectors.rowsOf(svd.vTransposed);
    } else {
      rows = Vectors.rowsOf(library.multiply(CommonOps_DDRM.transpose(svd.u, null), matrix));
      PlaneRotations.orthogonalise(rows);
      Arrays.sort(rows, Comparator.comparingDouble(row -> -Vectors.norm(row)));
      // A weak vector's entry in a long column matters even where the angle is below an ulp.
      for (int i = 0; i < rows.length && Vectors.norm(rows[i]) > 0; i++) {
        double[] unit = Vectors.times(1 / Vectors.norm(rows[i]), rows[i]);
        for (int later = i + 1; later < rows.length; later++) {
          Vectors.axpy(-Vectors.dot(unit, rows[later]), unit, rows[later]);
        }
      }
    }
    return Arrays.stream(rows)
        .filter(row -> Vectors.dot(row, row) > Double.MIN_NORMAL)
        .toArray(double[][]::new);
  }

  static Factorisations factorisations(DMatrixRMaj matrix) {
    return Factorisations.forWork(
        20.0 * matrix.getNumElements() * Math.min(matrix.numRows, matrix.numCols));
  }

  /** Returns whether R sees every direction of the held coordinates. */
  boolean complete() {
    return vectors.length == held.length;
  }

  /** Returns z for an x. */
  double[] held(double[] x) {
    return Arrays.stream(held).mapToDouble(j -> x[j] * units[j]).toArray();
  }

  /** Returns the held entries of a gradient in x, as a gradient in z. */
  double[] heldGradient(double[] gradient) {
    return Arrays.stream(held).mapToDouble(j -> gradient[j] / units[j]).toArray();
  }

  /** Returns a gradient in z as a gradient in x. */
  double[] fullGradient(double[] gradient) {
    double[] full = new double[units.length];
    for (int k = 0; k < held.length; k++) {
      full[held[k]] = gradient[k] * units[held[k]];
    }
    return full;
  }

  /** Returns V'z. */
  double[] rotate(double[] z) {
    return Arrays.stream(vectors).mapToDouble(vector -> Vectors.dot(vector, z)).toArray();
  }

  /** Returns V times a vector. */
  double[] unrotate(double[] rotated) {
    double[] z = new double[held.length];
    for (int i = 0; i < vectors.length; i++) {
      Vectors.axpy(rotated[i], vectors[i], z);
    }
    return z;
  }

  /**
   * Returns the model's negative gradient at x in the basis, once the other coordinates are
   * optimal, for the model whose Hessian is {@link #curvatures}.
   */
  double[] pull(double[] descent, double step) {
    double[] scaled = new double[descent.length];
    Arrays.setAll(scaled, j -> step * descent[j] / factor.scale(j));
    columns.addTransposed(-1, columns.whiten(scaled), scaled);
    Arrays.setAll(scaled, j -> scaled[j] * (factor.scale(j) / largest) / largest);
    return rotate(heldGradient(scaled));
  }

  /** Returns the u whose held coordinates are z and whose others minimise the model. */
  double[] completed(double[] z, double[] x, double[] descent, double step) {
    double[] u = x.clone();
    for (int k = 0; k < held.length; k++) {
      u[held[k]] = z[k] / units[held[k]];
    }
    double[] left = modelDescent(u, x, descent, step);
    Arrays.setAll(left, j -> left[j] / factor.scale(j));
    double[] move = columns.solve(columns.whiten(left));
    for (int p = 0; p < move.length; p++) {
      u[columns.variable(p)] += move[p] / factor.scale(columns.variable(p));
    }
    return u;
  }

  /** Returns tg − R'R(u − x), from R itself. */
  double[] modelDescent(double[] u, double[] x, double[] descent, double step) {
    double[] move = new double[u.length];
    Arrays.setAll(move, j -> (u[j] - x[j]) * factor.scale(j));
    double[] left = new double[u.length];
    columns.addTransposed(-1, columns.times(move), left);
    Arrays.setAll(left, j -> step * descent[j] + left[j] * factor.scale(j));
    return left;
  }
}
