package io.github.hessketch.linalg.internal.factor;

import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.linalg.internal.support.Threads;

/**
 * Rank-revealing QR of a small matrix with unit columns. Unlike a library's, it prefers columns
 * that were long before scaling, which keeps the minimum-norm solution close to the basic one
 * however much the scales differ.
 */
final class ColumnPivoting {
  /** A pivot's remainder is at least this share of the largest one. */
  private static final double THRESHOLD = 0.05;

  private ColumnPivoting() {}

  /**
   * Triangularises r in place, permutes {@code order} as it does the columns, and returns the rank.
   */
  static int decompose(double[][] r, double[] scales, int[] order) {
    int k = 0;
    while (k < r.length) {
      Threads.checkInterrupt();
      double[] remainders = remainders(r, k);
      double largest = Vectors.largest(remainders);
      if (largest == 0) {
        return k;
      }
      int pivot = -1;
      double longest = -1;
      for (int j = k; j < order.length; j++) {
        double length = remainders[j] * scales[order[j]];
        if (remainders[j] >= THRESHOLD * largest && length > longest) {
          longest = length;
          pivot = j;
        }
      }
      if (Triangles.dependent(r, k, pivot)) {
        clear(r, k, pivot);
        continue;
      }
      Triangles.swapColumns(r, k, pivot);
      int kept = order[k];
      order[k] = order[pivot];
      order[pivot] = kept;
      Triangles.reflect(r, k++);
    }
    return r.length;
  }

  /** Returns the column norms from row k down, after clearing those that are mere rounding. */
  private static double[] remainders(double[][] r, int k) {
    double[] norms = new double[r[k].length];
    for (int i = k; i < r.length; i++) {
      double[] row = r[i];
      for (int j = k; j < norms.length; j++) {
        norms[j] += row[j] * row[j];
      }
    }
    for (int j = k; j < norms.length; j++) {
      norms[j] = Math.sqrt(norms[j]);
      if (norms[j] > 0 && norms[j] <= Triangles.CUTOFF) {
        norms[j] = 0;
        clear(r, k, j);
      }
    }
    return norms;
  }

  private static void clear(double[][] r, int k, int column) {
    for (int i = k; i < r.length; i++) {
      r[i][column] = 0;
    }
  }
}
