package io.github.hessketch.linalg.internal;

import io.github.hessketch.linalg.internal.kernel.Kernels;
import io.github.hessketch.linalg.internal.kernel.PreciseSum;
import io.github.hessketch.linalg.internal.kernel.Residuals;
import org.jspecify.annotations.Nullable;

/**
 * The entries of a tile's rows, pointed to where they are stored. In the package-private methods,
 * column 0 meets entry {@code first} of a vector, which leaves room for an intercept.
 */
public abstract sealed class TileRows permits DenseRows, SparseRows, InterceptRows {
  public final int columns;
  public int count;

  TileRows(int columns) {
    this.columns = columns;
  }

  /** Returns these rows, less a first column of ones if that is not stored. */
  public TileRows stored() {
    return this;
  }

  /**
   * Returns the array that holds row i, from {@link #start} up to {@link #end}. With an intercept
   * this copies the tile, which a walk over {@link #stored} does not.
   */
  public abstract double[] values(int i);

  /** Returns the position of row i's first stored entry. */
  public abstract int start(int i);

  /** Returns the position after row i's last stored entry. */
  public abstract int end(int i);

  /** Returns the column of the entry of row i at a position. */
  public abstract int column(int i, int position);

  /** Returns one entry. */
  public abstract double get(int i, int column);

  /** Returns a'a for row i. */
  public double squaredNorm(int i) {
    return Kernels.get().dot(values(i), start(i), values(i), start(i), end(i) - start(i));
  }

  /** Sets {@code products[i]} to row i times x. */
  public final void multiply(double[] x, double[] products) {
    multiply(x, 0, products);
  }

  abstract void multiply(double[] x, int first, double[] products);

  /** Does that for several x. It is fastest for a multiple of five, on a hundred rows or more. */
  public final void multiplyEach(double[][] x, double[][] products) {
    multiplyEach(x, 0, products);
  }

  void multiplyEach(double[][] x, int first, double[][] products) {
    for (int c = 0; c < x.length; c++) {
      multiply(x[c], first, products[c]);
    }
  }

  /** Returns |a|'|x| for row i: the size of a'x if none of its terms cancelled. */
  public final double absoluteProduct(int i, double[] x) {
    return absoluteProduct(i, x, 0);
  }

  abstract double absoluteProduct(int i, double[] x, int first);

  /**
   * Adds {@code factors[i]} times row i to d entries of y, for i from {@code from} up to {@code
   * to}.
   */
  public abstract void combine(int from, int to, double[] factors, double[] y, int offset);

  /** Adds {@code factors[i]} times each row i to the d entries of y from {@code offsets[i]}. */
  public final void scatter(double[] factors, double[] y, int[] offsets) {
    scatter(factors, y, offsets, 0);
  }

  void scatter(double[] factors, double[] y, int[] offsets, int first) {
    for (int i = 0; i < count; i++) {
      combine(i, i + 1, factors, y, offsets[i] + first);
    }
  }

  /** Adds w(b − a'x)a to the descent, for each row a and each x. */
  public final void descend(Residuals residuals, double[][] x, double[][] descent) {
    descend(residuals, x, descent, 0);
  }

  void descend(Residuals residuals, double[][] x, double[][] descent, int first) {
    for (int c = 0; c < x.length; c++) {
      multiply(x[c], first, residuals.factors);
      residuals.fromProducts(c, 0, 1, count);
      combine(0, count, residuals.factors, descent[c], first);
    }
  }

  /** Writes row i times a factor to d entries of an array. */
  public abstract void copyRow(int i, double factor, double[] into, int offset);

  /** Sets {@code result} to row i times x. */
  public final void preciseDot(int i, double[] x, PreciseSum result) {
    result.clear();
    addPreciseDot(i, x, 0, result);
  }

  abstract void addPreciseDot(int i, double[] x, int first, PreciseSum sum);

  /** Adds (high + low) times row i to {@code yHigh + yLow}, in twice the precision. */
  public final void preciseAxpy(int i, double high, double low, double[] yHigh, double[] yLow) {
    preciseAxpy(i, high, low, yHigh, yLow, 0);
  }

  abstract void preciseAxpy(
      int i, double high, double low, double[] yHigh, double[] yLow, int first);

  /** Returns a copy with a first column of ones, and with the shifts taken off stored entries. */
  abstract TileRows copyWithOnes(double[] shifts, Tile tile, @Nullable TileRows reusable);
}
