package io.github.hessketch.linalg.internal.kernel;

/**
 * A copy of a few rows, laid out as a matrix product wants them. Gram matrices, Cholesky and QR all
 * spend their time in its one product. Threads may share a panel once it is filled.
 */
public interface RowPanel {
  /** Sets {@code length} entries of a row, from a column on, to a multiple of a range of x. */
  void put(int row, int column, double factor, double[] x, int offset, int length);

  /** Sets one entry. */
  void set(int row, int column, double value);

  /**
   * Adds L'P to rows [from, to) of c, where P is the first {@code depth} rows of this panel and L
   * those of another from the same kernels. Row i changes from column {@code first} on, and if
   * {@code upper} then only from column i on. An entry's bits do not depend on the range of rows.
   */
  void addProduct(
      RowPanel left, int depth, double[][] c, int from, int to, int first, boolean upper);
}
