package io.github.hessketch.linalg.internal.kernel;

import io.github.hessketch.linalg.internal.DenseRows;
import io.github.hessketch.linalg.internal.TileRows;

/** The inner loops over dense rows, with a scalar implementation and one on the Vector API. */
public interface Kernels {
  /** The width of a packed panel for {@link #gram}: three vectors of up to eight lanes. */
  int PANEL = 24;

  /** Returns the vector kernels where they can run, else the scalar ones. */
  static Kernels get() {
    return KernelChoice.BEST;
  }

  /** Returns "vector" or "scalar". */
  String name();

  /** Returns the number of doubles that one instruction works on. */
  int lanes();

  /** Returns the dot product of two ranges. */
  double dot(double[] a, int aOffset, double[] b, int bOffset, int length);

  /** Adds a multiple of a range of x to a range of y. */
  void axpy(double factor, double[] x, int xOffset, double[] y, int yOffset, int length);

  /** As {@link TileRows#multiply}. */
  void multiply(DenseRows rows, double[] x, double[] products);

  /** As {@link TileRows#combine}. */
  void combine(DenseRows rows, int from, int to, double[] factors, double[] y, int offset);

  /** As {@link TileRows#scatter}. */
  void scatter(DenseRows rows, double[] factors, double[] y, int[] offsets);

  /** As {@link TileRows#descend}, using each row twice while it is in the cache. */
  void descend(DenseRows rows, Residuals residuals, double[][] x, double[][] descent);

  /**
   * Adds P'P to the upper triangle of c, and may write below it. P is {@code rows x columns},
   * packed with entry (r, j) at {@code (j / PANEL * rows + r) * PANEL + j % PANEL}; c is square and
   * row-major, its side being {@code columns} rounded up to whole panels.
   */
  void gram(double[] packed, int rows, int columns, double[] c);

  /**
   * Computes a dot product in twice the working precision as {@code result[0] + result[1]}, and the
   * sum of its squared terms as {@code result[2]}. The result has room for eight numbers.
   */
  void preciseDot(double[] a, int offset, double[] x, int length, double[] result);

  /** Adds (high + low) times a range of a to {@code yHigh + yLow}, in twice the precision. */
  void preciseAxpy(
      double high, double low, double[] a, int offset, double[] yHigh, double[] yLow, int length);

  /** Rounds a column count up to whole panels. */
  static int padded(int columns) {
    return (columns + PANEL - 1) / PANEL * PANEL;
  }
}
