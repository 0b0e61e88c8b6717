package io.github.hessketch.linalg.internal;

import org.jspecify.annotations.Nullable;

/** The entries of a tile's rows, pointed to where they are stored. */
public abstract sealed class Rows permits DenseRows, SparseRows {
  final int columns;
  int count;

  Rows(int columns) {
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

  /**
   * Adds {@code factors[i]} times row i to d entries of y, for i from {@code from} up to {@code
   * to}.
   */
  public abstract void combine(int from, int to, double[] factors, double[] y, int offset);

  /**
   * Sets {@code residuals[i]} to b − a'x for each row a, and adds w(b − a'x)a to the descent.
   * Absent weights are 1.
   */
  void descend(
      double[] x,
      double[] targets,
      double @Nullable [] weights,
      double[] residuals,
      double[] descent) {
    multiply(x, residuals);
    double[] factors = weights == null ? residuals : new double[count];
    for (int i = 0; i < count; i++) {
      residuals[i] = targets[i] - residuals[i];
      factors[i] = weights == null ? residuals[i] : weights[i] * residuals[i];
    }
    combine(0, count, factors, descent, 0);
  }

  /** Writes row i times a factor to d entries of an array. */
  public abstract void copyRow(int i, double factor, double[] into, int offset);

  /** Computes row i times x as {@link Kernels#preciseDot} does. */
  public abstract void preciseDot(int i, double[] x, double[] result);

  /** Adds a multiple of row i as {@link Kernels#preciseAxpy} does. */
  public abstract void preciseAxpy(int i, double high, double low, double[] yHigh, double[] yLow);

  abstract Rows prependOnes(double[] shift, Tile tile, @Nullable Rows reusable);
}
