package io.github.hessketch.linalg.internal.kernel;

/**
 * The panel in plain Java, shaped so that HotSpot turns its product into vector instructions. For
 * that all arrays of a loop must have the same index, so each row is an array of its own, and the
 * loop must be small: one more row of either operand makes it scalar and four times as slow.
 */
final class ScalarPanel implements RowPanel {
  /** The panel's entries that stay in the second-level cache while c's rows go by. */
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
    int layer = 3 * Math.max(1, CACHED_ENTRIES / 3 / columns);
    for (int top = 0; top < depth; top += layer) {
      int bottom = Math.min(depth, top + layer);
      for (int i = from; i < to; i += 2) {
        int next = Math.min(i + 1, to - 1);
        double[] second = next > i ? c[next] : spare;
        int start = upper ? Math.max(first, i) : first;
        double kept = second[start];
        int r = addInThrees(factors, top, bottom, i, next, c[i], second, start);
        for (; r < bottom; r++) {
          ScalarKernels.INSTANCE.axpy(factors[r][i], rows[r], start, c[i], start, columns - start);
          ScalarKernels.INSTANCE.axpy(
              factors[r][next], rows[r], start, second, start, columns - start);
        }
        if (upper && start == i) {
          second[start] = kept;
        }
      }
    }
  }

  /**
   * Adds the panel's rows from {@code top}, three at a time, to c's rows i and k; returns the first
   * that is left. With the outer loop in its caller, HotSpot 17 leaves the inner one scalar.
   */
  private int addInThrees(
      double[][] factors, int top, int bottom, int i, int k, double[] c0, double[] c1, int start) {
    int r = top;
    for (; r + 3 <= bottom; r += 3) {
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
    return r;
  }
}
