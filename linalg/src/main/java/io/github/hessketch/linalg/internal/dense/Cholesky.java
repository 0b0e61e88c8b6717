package io.github.hessketch.linalg.internal.dense;

import io.github.hessketch.linalg.internal.kernel.Kernels;
import io.github.hessketch.linalg.internal.kernel.RowPanel;
import io.github.hessketch.linalg.internal.kernel.RowPointers;
import io.github.hessketch.linalg.internal.support.Threads;
import java.util.Arrays;

/** The blocked Cholesky decomposition, with the same bits on any number of threads. */
public final class Cholesky {
  /** Rows that are finished on one thread before all threads take them off the rest. */
  private static final int BLOCK = 48;

  /** Fewer rows than this are updated before another thread would wake. */
  private static final int PARALLEL_ROWS = 256;

  private static final Kernels KERNELS = Kernels.get();

  private Cholesky() {}

  /**
   * Overwrites the upper triangle of a with the R of a = R'R, and touches nothing below it. Returns
   * false, with the work half done, if a is not positive definite.
   */
  public static boolean decompose(double[][] a, int threads) {
    int d = a.length;
    int end = d == 0 ? 0 : (d - 1) % BLOCK + 1;
    if (!finish(a, 0, end)) {
      return false;
    }
    if (end == d) {
      return true;
    }
    RowPanel rows = KERNELS.panel(BLOCK, d);
    RowPanel negated = KERNELS.panel(BLOCK, d);
    for (int start = 0; end < d; start = end, end += BLOCK) {
      Threads.checkInterrupt();
      int first = end;
      int depth = end - start;
      for (int r = 0; r < depth; r++) {
        rows.put(r, first, 1, a[start + r], first, d - first);
        negated.put(r, first, -1, a[start + r], first, d - first);
      }
      Threads.forEach(
          (d - first) / BLOCK,
          d - first < PARALLEL_ROWS ? 1 : threads,
          stripe -> {
            int top = first + stripe * BLOCK;
            rows.addProduct(negated, depth, a, top, top + BLOCK, top, true);
          });
      if (!finish(a, first, first + BLOCK)) {
        return false;
      }
    }
    return true;
  }

  /** Turns rows [start, end) into rows of R, once all earlier ones have been taken off them. */
  private static boolean finish(double[][] a, int start, int end) {
    double[][] block = Arrays.copyOfRange(a, start, end);
    int[] offsets = new int[block.length];
    double[] factors = new double[block.length];
    for (int i = start; i < end; i++) {
      double[] row = a[i];
      for (int k = 0; k < i - start; k++) {
        offsets[k] = i;
        factors[k] = -block[k][i];
      }
      RowPointers above = new RowPointers(block, offsets, i - start, a.length - i);
      KERNELS.combine(above, 0, i - start, factors, row, i);
      if (!(row[i] > 0)) {
        return false;
      }
      row[i] = Math.sqrt(row[i]);
      double inverse = 1 / row[i];
      for (int j = i + 1; j < a.length; j++) {
        row[j] *= inverse;
      }
    }
    return true;
  }
}
