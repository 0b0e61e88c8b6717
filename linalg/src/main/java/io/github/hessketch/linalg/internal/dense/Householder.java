package io.github.hessketch.linalg.internal.dense;

import io.github.hessketch.linalg.internal.kernel.Kernels;
import io.github.hessketch.linalg.internal.kernel.RowPanel;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.linalg.internal.support.Threads;
import java.util.Arrays;
import java.util.Comparator;
import java.util.IdentityHashMap;
import org.ejml.data.DMatrixRMaj;

/**
 * The R of a blocked QR decomposition. A block of columns is reduced by reflections I − τvv', which
 * are then applied to the other columns at once, as two matrix products.
 */
public final class Householder {
  /** Columns in a block. Inside it the work is vector by vector, and several times as slow. */
  private static final int BLOCK = 24;

  /** Rows in one product. */
  private static final int DEPTH = 96;

  private static final Kernels KERNELS = Kernels.get();

  private final double[][] rows;
  private final int width;

  /** The block's columns, and then its v, indexed by the rows' numbers. */
  private final double[][] reflectors;

  private final RowPanel right;
  private final double[] taus = new double[BLOCK];

  private Householder(double[][] rows, int width) {
    this.rows = rows;
    this.width = width;
    reflectors = new double[Math.min(BLOCK, width)][rows.length];
    right = KERNELS.panel(Math.min(DEPTH, rows.length), width);
  }

  /** Returns the square R, padded with zeros if the matrix is wide. */
  static DMatrixRMaj triangle(DMatrixRMaj a) {
    int width = a.numCols;
    double[][] rows = Vectors.rowsOf(a);
    int steps = Math.min(width, rows.length);
    if (steps > 0) {
      triangulate(rows, 0, steps);
    }
    DMatrixRMaj r = new DMatrixRMaj(width, width);
    for (int i = 0; i < steps; i++) {
      System.arraycopy(rows[i], i, r.data, i * width + i, width - i);
    }
    return r;
  }

  /**
   * Extends a triangle in the first {@code from} columns to {@code to} columns, at most as many as
   * there are rows, by reflecting the rows below it in place.
   */
  public static void triangulate(double[][] rows, int from, int to) {
    // With the rows in the order of their first entries, stacked triangles cost a fifth as much.
    IdentityHashMap<double[], Integer> firsts = new IdentityHashMap<>();
    Arrays.stream(rows, from, rows.length).forEach(row -> firsts.put(row, leadingZeros(row)));
    Arrays.sort(rows, from, rows.length, Comparator.comparing(firsts::get));
    int width = rows[0].length;
    Householder qr = new Householder(rows, width);
    for (int start = from, bottom = from; start < to; start += BLOCK) {
      Threads.checkInterrupt();
      int end = Math.min(to, start + BLOCK);
      while (bottom < rows.length && (bottom < end || leadingZeros(rows[bottom]) < end)) {
        bottom++;
      }
      int count = qr.reduce(start, end, bottom);
      if (end < width) {
        qr.update(start, count, end, bottom);
      }
    }
  }

  /** Counts the zeros that a row starts with. */
  public static int leadingZeros(double[] row) {
    int count = 0;
    while (count < row.length && row[count] == 0) {
      count++;
    }
    return count;
  }

  /**
   * Reduces columns [start, end), which are zero from row {@code bottom}; counts the reflections.
   */
  private int reduce(int start, int end, int bottom) {
    for (int i = start; i < bottom; i++) {
      double[] row = rows[i];
      for (int j = start; j < end; j++) {
        reflectors[j - start][i] = row[j];
        row[j] = 0;
      }
    }
    int count = Math.min(end, bottom) - start;
    for (int k = 0; k < count; k++) {
      int top = start + k;
      double[] v = reflectors[k];
      rows[top][top] = makeReflector(k, top, bottom);
      for (int j = k + 1; j < end - start; j++) {
        double[] column = reflectors[j];
        double share = taus[k] * KERNELS.dot(v, top, column, top, bottom - top);
        KERNELS.axpy(-share, v, top, column, top, bottom - top);
        rows[top][start + j] = column[top];
        column[top] = 0;
      }
    }
    return count;
  }

  /** Turns the k-th column into a v that starts with 1, and returns R's diagonal entry. */
  private double makeReflector(int k, int top, int bottom) {
    double[] v = reflectors[k];
    double diagonal = -Math.copySign(Vectors.norm(v, top, bottom), v[top]);
    if (diagonal == 0) {
      taus[k] = 0;
      return 0;
    }
    double head = v[top] - diagonal;
    taus[k] = -head / diagonal;
    v[top] = head;
    for (int i = top; i < bottom; i++) {
      v[i] /= head;
    }
    return diagonal;
  }

  /** Reflects the columns from {@code first} on: A becomes A − VW, where row k of W is τv'A. */
  private void update(int start, int count, int first, int bottom) {
    int length = width - first;
    double[][] shares = new double[count][width];
    RowPanel left = KERNELS.panel(DEPTH, count);
    for (int top = start; top < bottom; top += DEPTH) {
      int depth = Math.min(DEPTH, bottom - top);
      for (int r = 0; r < depth; r++) {
        right.put(r, first, 1, rows[top + r], first, length);
        for (int k = 0; k < count; k++) {
          left.set(r, k, reflectors[k][top + r]);
        }
      }
      right.addProduct(left, depth, shares, 0, count, first, false);
    }
    RowPanel transposed = KERNELS.panel(count, bottom);
    for (int k = 0; k < count; k++) {
      double[] v = reflectors[k];
      // The k-th reflection meets A as the earlier ones have left it.
      for (int j = 0; j < k; j++) {
        double overlap = KERNELS.dot(v, start, reflectors[j], start, bottom - start);
        KERNELS.axpy(-overlap * taus[j], shares[j], first, shares[k], first, length);
      }
      right.put(k, first, -taus[k], shares[k], first, length);
      transposed.put(k, start, 1, v, start, bottom - start);
    }
    right.addProduct(transposed, count, rows, start, bottom, first, false);
  }
}
