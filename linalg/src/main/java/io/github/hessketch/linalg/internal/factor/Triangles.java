package io.github.hessketch.linalg.internal.factor;

import io.github.hessketch.linalg.internal.kernel.Kernels;
import io.github.hessketch.linalg.internal.kernel.Vectors;

/** Solves and updates with an upper triangle that is stored as an array of full rows. */
public final class Triangles {
  /** A unit combination of unit columns that is this short counts as zero, whatever n is. */
  public static final double CUTOFF = 1e-13;

  /** A unit column that is this far from the span of others is never taken to depend on them. */
  public static final double SUSPECT = 1e-5;

  private static final Kernels KERNELS = Kernels.get();

  private Triangles() {}

  /** Overwrites the first {@code order} entries of y with R^-1 y. */
  public static void solve(double[][] r, int order, double[] y) {
    for (int i = order - 1; i >= 0; i--) {
      y[i] = (y[i] - KERNELS.dot(r[i], i + 1, y, i + 1, order - i - 1)) / r[i][i];
    }
  }

  /** Overwrites the first {@code order} entries of y with R^-T y. */
  public static void solveTransposed(double[][] r, int order, double[] y) {
    for (int i = 0; i < order; i++) {
      y[i] /= r[i][i];
      KERNELS.axpy(-y[i], r[i], i + 1, y, i + 1, order - i - 1);
    }
  }

  /** Returns the norm of column k from row k down, for entries of moderate size. */
  public static double normBelow(double[][] r, int k, int column) {
    double squares = 0;
    for (int i = k; i < r.length; i++) {
      squares += r[i][column] * r[i][column];
    }
    return Math.sqrt(squares);
  }

  /**
   * Returns the multiples of the first k columns, a triangle, that come closest to a later column.
   */
  public static double[] shares(double[][] r, int k, int column) {
    double[] shares = new double[k];
    for (int i = 0; i < k; i++) {
      shares[i] = r[i][column];
    }
    solve(r, k, shares);
    return shares;
  }

  /**
   * Returns whether a unit column lies in the span of the first k. What rounding leaves of it grows
   * with the multiples that make it up, so the cutoff applies to that combination at unit length.
   */
  public static boolean dependent(double[][] r, int k, int column) {
    double remainder = normBelow(r, k, column);
    return remainder <= CUTOFF
        || (remainder < SUSPECT && remainder <= CUTOFF * Vectors.norm(shares(r, k, column)));
  }

  /** Exchanges two columns. */
  public static void swapColumns(double[][] r, int first, int second) {
    for (double[] row : r) {
      double kept = row[first];
      row[first] = row[second];
      row[second] = kept;
    }
  }

  /** Zeroes column k below the diagonal by a Householder reflection of the rows from k down. */
  public static void reflect(double[][] r, int k) {
    double diagonal = -Math.copySign(normBelow(r, k, k), r[k][k]);
    int length = r[k].length - k - 1;
    r[k][k] -= diagonal;
    double factor = 1 / (diagonal * r[k][k]);
    double[] sums = new double[length];
    for (int i = k; i < r.length; i++) {
      if (r[i][k] != 0) {
        KERNELS.axpy(r[i][k], r[i], k + 1, sums, 0, length);
      }
    }
    for (int i = k; i < r.length; i++) {
      if (r[i][k] != 0) {
        KERNELS.axpy(factor * r[i][k], sums, 0, r[i], k + 1, length);
        r[i][k] = 0;
      }
    }
    r[k][k] = diagonal;
  }
}
