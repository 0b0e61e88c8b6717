package io.github.hessketch.linalg.internal.kernel;

/**
 * The panel in plain Java, shaped so that HotSpot turns its product into vector instructions. For
 * that all arrays of a loop must have the same index, so each row is an array of its own, and the
 * loop must be small: one more row of either operand makes it scalar and four times as slow.
 */
final class ScalarPanel implements RowPanel {
  /** The entries of c that stay in the second-level cache while the panel's rows go by. */
  private static final int CACHED_ENTRIES = 1 << 15;

  private final double[][] rows;
  private final int columns;

  ScalarPanel(int capacity, int columns) {
    this.columns = columns;
    rows = new double[capacity][];
    for (int r = 0; r < capacity; r++) {
      rows[r] = new double[columns];
    }
  }

  @Override
  public void put(int row, int column, double factor, double[] x, int offset, int length) {
    ScalarKernels.INSTANCE.scale(factor, x, offset, rows[row], column, length);
  }

  @Override
  public void set(int row, int column, double value) {
    rows[row][column] = value;
  }

  @Override
  public void addProduct(
      RowPanel left, int depth, double[][] c, int from, int to, int first, boolean upper) {
    double[][] factors = ((ScalarPanel) left).rows;
    double[] spare = new double[(to - from) % 2 * columns];
    int stripe = Math.max(2, CACHED_ENTRIES / columns & ~1);
    int whole = depth - depth % 3;
    for (int top = from; top < to; top += stripe) {
      int bottom = Math.min(to, top + stripe);
      for (int r = 0; r < whole; r += 3) {
        for (int i = top; i < bottom; i += 2) {
          int next = Math.min(i + 1, to - 1);
          double[] second = next > i ? c[next] : spare;
          int start = upper ? Math.max(first, i) : first;
          double kept = second[start];
          addThree(factors, r, i, next, c[i], second, start);
          if (upper && start == i) {
            second[start] = kept;
          }
        }
      }
      for (int r = whole; r < depth; r++) {
        for (int i = top; i < bottom; i++) {
          int start = upper ? Math.max(first, i) : first;
          ScalarKernels.INSTANCE.axpy(factors[r][i], rows[r], start, c[i], start, columns - start);
        }
      }
    }
  }

  /** Adds three of the panel's rows to two of c, which are its rows i and k. */
  private void addThree(
      double[][] factors, int r, int i, int k, double[] c0, double[] c1, int start) {
    double[] b0 = rows[r];
    double[] b1 = rows[r + 1];
    double[] b2 = rows[r + 2];
    double a00 = factors[r][i];
    double a01 = factors[r + 1][i];
    double a02 = factors[r + 2][i];
    double a10 = factors[r][k];
    double a11 = factors[r + 1][k];
    double a12 = factors[r + 2][k];
    for (int j = start, end = columns; j < end; j++) {
      double v0 = b0[j];
      double v1 = b1[j];
      double v2 = b2[j];
      c0[j] += a00 * v0 + a01 * v1 + a02 * v2;
      c1[j] += a10 * v0 + a11 * v1 + a12 * v2;
    }
  }
}
