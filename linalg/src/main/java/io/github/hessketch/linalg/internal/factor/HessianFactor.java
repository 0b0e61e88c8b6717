package io.github.hessketch.linalg.internal.factor;

import io.github.hessketch.linalg.internal.LocalSource;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.dense.Cholesky;
import io.github.hessketch.linalg.internal.dense.Factorisations;
import io.github.hessketch.linalg.internal.kernel.Kernels;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.linalg.internal.pass.ColumnRanges;
import io.github.hessketch.linalg.internal.pass.QrPass;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * A factor R, of shape rank x d, of a Hessian R'R. It is held as T P D: a trapezoid T with unit
 * columns, a permutation P and column scales D, so neither rank nor accuracy depends on units.
 */
public final class HessianFactor implements Factor {
  /** Below this condition estimate there is no need to pivot to find the rank. */
  private static final double CLEARLY_FULL_RANK = 1e12;

  private final double[][] trapezoid;
  private final double[] scales;
  private final int[] order;
  private final @Nullable NullSpace nullSpace;
  private final double condition;

  private HessianFactor(double[][] trapezoid, double[] scales, int[] order, int free) {
    this.trapezoid = trapezoid;
    this.scales = scales;
    this.order = order;
    nullSpace = rank() < order.length ? new NullSpace(trapezoid, scales, order, free) : null;
    condition = inverseNorm(trapezoid);
  }

  /** Factors the weighted rows of a source without targets, by QR. */
  public static HessianFactor of(RowSource source, int threads) {
    DMatrixRMaj triangle = QrPass.of(source, threads);
    ColumnRanges.requireFinite(triangle, source, threads);
    return fromTriangle(triangle, source.columns(), 0);
  }

  /**
   * Takes the leading d x d block of a triangle. The first {@code free} coordinates are left out of
   * the norm that {@link #unwhiten} minimises.
   */
  public static HessianFactor fromTriangle(DMatrixRMaj triangle, int d, int free) {
    double[] scales = new double[d];
    double[][] r = new double[d][d];
    for (int j = 0; j < d; j++) {
      double[] column = new double[j + 1];
      for (int i = 0; i <= j; i++) {
        column[i] = triangle.unsafe_get(i, j);
      }
      scales[j] = Vectors.norm(column);
      for (int i = 0; i <= j && scales[j] > 0; i++) {
        r[i][j] = column[i] / scales[j];
      }
    }
    replaceZeros(scales);
    int[] order = identity(d);
    int rank = inverseNorm(r) < CLEARLY_FULL_RANK ? d : ColumnPivoting.decompose(r, scales, order);
    return new HessianFactor(Arrays.copyOf(r, rank), scales, order, free);
  }

  /**
   * Takes the leading block of a Gram matrix, with a ridge added to each entry of its diagonal, by
   * Cholesky. Returns null if the scaled condition number may exceed {@code safeCondition}, where
   * rounding in the Gram matrix takes over. A zero on the diagonal stands for a zero column, and
   * lowers the rank.
   */
  public static @Nullable HessianFactor fromGram(
      DMatrixRMaj gram, double[] ridges, double safeCondition, int threads) {
    int d = ridges.length;
    double[] scales = new double[d];
    int[] order = new int[d];
    int rank = 0;
    int last = d;
    for (int j = 0; j < d; j++) {
      scales[j] = Math.sqrt(gram.unsafe_get(j, j) + ridges[j]);
      if (scales[j] == 0) {
        order[--last] = j;
      } else if (scales[j] > 1e-140 && scales[j] < 1e140) { // no square has left the normal range
        order[rank++] = j;
      } else {
        return null;
      }
    }
    Arrays.sort(order, rank, d);
    double[][] r = withUnitDiagonal(gram, scales, order, rank);
    if (!Cholesky.decompose(r, threads)) {
      return null;
    }
    if (rank < d) {
      Arrays.setAll(r, i -> Arrays.copyOf(r[i], d));
      replaceZeros(scales);
    }
    HessianFactor factor = new HessianFactor(r, scales, order, 0);
    return factor.condition <= safeCondition ? factor : null;
  }

  /** Returns the upper triangle for the first {@code rank} columns in this order. */
  private static double[][] withUnitDiagonal(
      DMatrixRMaj gram, double[] scales, int[] order, int rank) {
    double[] inverses = new double[rank];
    for (int k = 0; k < rank; k++) {
      inverses[k] = 1 / scales[order[k]];
    }
    double[][] scaled = new double[rank][];
    for (int i = 0; i < rank; i++) {
      double[] row = new double[rank];
      int offset = order[i] * gram.numCols;
      row[i] = 1;
      for (int k = i + 1; k < rank; k++) {
        row[k] = gram.data[offset + order[k]] * inverses[i] * inverses[k];
      }
      scaled[i] = row;
    }
    return scaled;
  }

  /** Gives the zero columns the least scale of the others. */
  private static void replaceZeros(double[] scales) {
    double least = Arrays.stream(scales).filter(scale -> scale > 0).min().orElse(1);
    Arrays.setAll(scales, j -> scales[j] > 0 ? scales[j] : least);
  }

  private static int[] identity(int d) {
    int[] order = new int[d];
    for (int j = 0; j < d; j++) {
      order[j] = j;
    }
    return order;
  }

  /** Estimates the norm of the inverse by inverse iteration; infinite or NaN if there is none. */
  private static double inverseNorm(double[][] r) {
    SplittableRandom random = new SplittableRandom(r.length);
    double[] y = new double[r.length];
    for (int i = 0; i < y.length; i++) {
      y[i] = random.nextDouble() - 0.5;
    }
    double growth = 1;
    for (int step = 0; step < 2 && y.length > 0; step++) {
      Triangles.solveTransposed(r, r.length, y);
      y = Vectors.times(1 / Vectors.norm(y), y);
      Triangles.solve(r, r.length, y);
      growth = Vectors.norm(y);
    }
    return growth;
  }

  /**
   * Returns the factor in which columns are also dependent if they are so up to {@code noise}, the
   * norm of what is uncertain in each.
   */
  public HessianFactor withoutNoise(double[] noise, int free) {
    double share = 0;
    for (int j = 0; j < noise.length; j++) {
      share = Math.max(share, noise[j] / scales[j]);
    }
    if (!(share * condition > 0.01)) { // with room for the estimate of the condition number
      return this;
    }
    double[] widened = new double[scales.length];
    Arrays.setAll(widened, j -> Math.max(scales[j], noise[j] / Triangles.CUTOFF));
    double[][] r = unitColumns();
    for (double[] row : r) {
      Arrays.setAll(row, j -> row[j] * (scales[j] / widened[j]));
    }
    int[] pivots = identity(scales.length);
    double[][] kept = Arrays.copyOf(r, ColumnPivoting.decompose(r, widened, pivots));
    for (double[] row : kept) {
      Arrays.setAll(row, k -> row[k] * (widened[pivots[k]] / scales[pivots[k]]));
    }
    return kept.length == rank() ? this : new HessianFactor(kept, scales, pivots, free);
  }

  /** Returns the numerical rank. */
  @Override
  public int rank() {
    return trapezoid.length;
  }

  /** Returns d. */
  @Override
  public int columns() {
    return order.length;
  }

  /** Estimates the condition number of the independent columns, scaled to unit length. */
  @Override
  public double condition() {
    return condition;
  }

  /** Returns the norm of a column of R, or the least such norm for a zero column. */
  @Override
  public double scale(int column) {
    return scales[column];
  }

  /** Returns y with R'y = g, of length {@link #rank}, reading d entries of g. */
  @Override
  public double[] whiten(double[] g) {
    double[] y = new double[rank()];
    for (int k = 0; k < y.length; k++) {
      y[k] = g[order[k]] / scales[order[k]];
    }
    Triangles.solveTransposed(trapezoid, y.length, y);
    return y;
  }

  /** Returns the shortest x with Rx = y. */
  @Override
  public double[] unwhiten(double[] y) {
    double[] basic = y.clone();
    Triangles.solve(trapezoid, basic.length, basic);
    double[] x = new double[order.length];
    for (int k = 0; k < basic.length; k++) {
      x[order[k]] = basic[k] / scales[order[k]];
    }
    shorten(x);
    return x;
  }

  /** Returns the shortest x with R'Rx = g. */
  public double[] solve(double[] g) {
    return unwhiten(whiten(g));
  }

  /** Moves x to the shortest point with the same Rx. */
  public void shorten(double[] x) {
    if (nullSpace != null) {
      nullSpace.removeFrom(x);
    }
  }

  /** Returns Rx. */
  public double[] times(double[] x) {
    double[] scaled = new double[order.length];
    for (int k = 0; k < scaled.length; k++) {
      scaled[k] = x[order[k]] * scales[order[k]];
    }
    double[] y = new double[rank()];
    for (int i = 0; i < y.length; i++) {
      y[i] = Kernels.get().dot(trapezoid[i], i, scaled, i, scaled.length - i);
    }
    return y;
  }

  /** Returns R'y. */
  public double[] transposedTimes(double[] y) {
    double[] sums = new double[order.length];
    for (int i = 0; i < y.length; i++) {
      Kernels.get().axpy(y[i], trapezoid[i], i, sums, i, sums.length - i);
    }
    double[] x = new double[order.length];
    for (int k = 0; k < x.length; k++) {
      x[order[k]] = sums[k] * scales[order[k]];
    }
    return x;
  }

  /** Returns the norm of Dx: the size of Rx if nothing cancelled. */
  @Override
  public double scaledNorm(double[] x) {
    double[] scaled = new double[x.length];
    for (int j = 0; j < x.length; j++) {
      scaled[j] = x[j] * scales[j];
    }
    return Vectors.norm(scaled);
  }

  /** Returns a copy of T P, which is R with unit columns. */
  public double[][] unitColumns() {
    double[][] copy = new double[rank()][order.length];
    for (int i = 0; i < copy.length; i++) {
      for (int k = i; k < order.length; k++) {
        copy[i][order[k]] = trapezoid[i][k];
      }
    }
    return copy;
  }

  /** Returns a basis of the x with Rx = 0, one for each dependent column. Do not modify it. */
  public List<double[]> nullDirections() {
    return nullSpace == null ? List.of() : nullSpace.directions();
  }

  /** Returns the column that the kth of those writes in terms of the independent ones. */
  public int dependentColumn(int k) {
    return order[rank() + k];
  }

  /** Returns the singular values of B R^-1, falling, where B has at least d columns. */
  public double[] relativeSingularValues(DMatrixRMaj b, int threads) {
    if (rank() == 0) {
      return new double[0];
    }
    DMatrixRMaj triangle = QrPass.of(LocalSource.of(b), threads);
    DMatrixRMaj whitened = new DMatrixRMaj(columns(), rank());
    double[][] rows = Vectors.rowsOf(triangle);
    for (int i = 0; i < columns(); i++) {
      System.arraycopy(whiten(rows[i]), 0, whitened.data, i * rank(), rank());
    }
    return Factorisations.forWork(4.0 * columns() * rank() * rank()).singularValues(whitened);
  }
}
