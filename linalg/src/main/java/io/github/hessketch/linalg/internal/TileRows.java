package io.github.hessketch.linalg.internal;

import io.github.hessketch.linalg.internal.kernel.Kernels;
import io.github.hessketch.linalg.internal.kernel.Residuals;
import org.jspecify.annotations.Nullable;

/** The entries of a tile's rows, pointed to where they are stored. */
public abstract sealed class TileRows permits DenseRows, SparseRows {
  public final int columns;
  public int count;

  TileRows(int columns) {
    this.columns = columns;
  }

  /** Returns the array that holds row i, from {@link #start} up to {@link #end}. */
  public abstract double[] values(int i);

  /** Returns the position of row i's first stored entry. */
  public abstract int start(int i);

  /** Returns the position after row i's last stored entry. */
  public abstract int end(int i);

  /** Returns the column of the entry of row i at a position. */
  public abstract int column(int i, int position);

  /** Returns one entry. */
  public abstract double get(int i, int column);

  /** Sets {@code products[i]} to row i times x. */
  public abstract void multiply(double[] x, double[] products);

  /** Returns |a|'|x| for row i: the size of a'x if none of its terms cancelled. */
  public final double absoluteProduct(int i, double[] x) {
    double[] values = values(i);
    double size = 0;
    for (int p = start(i), end = end(i); p < end; p++) {
      size += Math.abs(values[p] * x[column(i, p)]);
    }
    return size;
  }

  /**
   * Adds {@code factors[i]} times row i to d entries of y, for i from {@code from} up to {@code
   * to}.
   */
  public abstract void combine(int from, int to, double[] factors, double[] y, int offset);

  /** Adds {@code factors[i]} times each row i to the d entries of y from {@code offsets[i]}. */
  public void scatter(double[] factors, double[] y, int[] offsets) {
    for (int i = 0; i < count; i++) {
      combine(i, i + 1, factors, y, offsets[i]);
    }
  }

  /** Adds w(b − a'x)a to the descent, for each row a and each x. */
  public void descend(Residuals residuals, double[][] x, double[][] descent) {
    for (int c = 0; c < x.length; c++) {
      multiply(x[c], residuals.factors);
      residuals.fromProducts(c, 0, 1, count);
      combine(0, count, residuals.factors, descent[c], 0);
    }
  }

  /** Writes row i times a factor to d entries of an array. */
  public abstract void copyRow(int i, double factor, double[] into, int offset);

  /** Computes row i times x as {@link Kernels#preciseDot} does. */
  public abstract void preciseDot(int i, double[] x, double[] result);

  /** Adds a multiple of row i as {@link Kernels#preciseAxpy} does. */
  public abstract void preciseAxpy(int i, double high, double low, double[] yHigh, double[] yLow);

  abstract TileRows prependOnes(double[] shift, Tile tile, @Nullable TileRows reusable);
}
