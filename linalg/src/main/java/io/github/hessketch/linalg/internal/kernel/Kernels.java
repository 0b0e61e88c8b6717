package io.github.hessketch.linalg.internal.kernel;

/** The inner loops over dense rows, with a scalar implementation and one on the Vector API. */
public interface Kernels {
  /** The most doubles in a vector that the kernels use. */
  int MOST_LANES = 8;

  /** Returns the vector kernels where they can run, else the scalar ones. */
  static Kernels get() {
    return KernelChoice.BEST;
  }

  /** Logs which flag would make work on this many dense entries faster: once, and if any would. */
  static void adviseOn(long entries) {
    KernelChoice.adviseOn(entries);
  }

  /** Returns "vector" or "scalar". */
  String name();

  /** Returns the number of doubles that one instruction works on. */
  int lanes();

  /** Returns the dot product of two ranges. */
  double dot(double[] a, int aOffset, double[] b, int bOffset, int length);

  /** Adds a multiple of a range of x to a range of y. */
  void axpy(double factor, double[] x, int xOffset, double[] y, int yOffset, int length);

  /** Returns the sum of the magnitudes of a dot product's terms. */
  double absoluteDot(double[] a, int aOffset, double[] b, int bOffset, int length);

  /** Writes a multiple of a range of x to a range of y that does not overlap it. */
  void scale(double factor, double[] x, int xOffset, double[] y, int yOffset, int length);

  /** Writes a range of x, less the shifts, to a range of y. */
  void subtract(double[] x, int xOffset, double[] shifts, double[] y, int yOffset);

  /** Sets {@code products[i]} to row i times the entries of x from {@code first}. */
  void multiply(RowPointers rows, double[] x, int first, double[] products);

  /** Does that for several x, each with its own products. */
  default void multiplyEach(RowPointers rows, double[][] x, int first, double[][] products) {
    for (int c = 0; c < x.length; c++) {
      multiply(rows, x[c], first, products[c]);
    }
  }

  /** Adds {@code factors[i]} times row i to y from {@code offset}, for i in [from, to). */
  void combine(RowPointers rows, int from, int to, double[] factors, double[] y, int offset);

  /** Adds {@code factors[i]} times each row i to y from {@code offsets[i] + first}. */
  void scatter(RowPointers rows, double[] factors, double[] y, int[] offsets, int first);

  /**
   * Adds w(b − a'x)a to the descent for each row a and each x, using a twice while it is in the
   * cache. Column 0 meets entry {@code first} of x and of the descent.
   */
  void descend(RowPointers rows, Residuals residuals, double[][] x, double[][] descent, int first);

  /** Writes the waves of each row of z, one row after another. All kernels give the same bits. */
  void evaluate(Waves waves, double[] z, int rows, double[] into, int offset);

  /** Returns a panel of zeros. */
  RowPanel panel(int capacity, int columns);

  /**
   * Returns a panel that may round its entries and its products to single precision, if that is
   * faster. It serves one thread.
   */
  default RowPanel singlePanel(int capacity, int columns) {
    return panel(capacity, columns);
  }

  /** Adds the dot product of two ranges to a sum. */
  void preciseDot(double[] a, int offset, double[] x, int first, int length, PreciseSum sum);

  /** Adds (high + low) times a range of a to {@code yHigh + yLow}, in twice the precision. */
  void preciseAxpy(
      double high,
      double low,
      double[] a,
      int offset,
      double[] yHigh,
      double[] yLow,
      int first,
      int length);
}
