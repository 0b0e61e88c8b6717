package io.github.hessketch.linalg.internal.kernel;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;

/** Operations on whole arrays. */
public final class Vectors {
  /** The spacing of doubles at 1. */
  public static final double EPSILON = 0x1p-52;

  private static final Kernels KERNELS = Kernels.get();

  private Vectors() {}

  /** Returns a'b. */
  public static double dot(double[] a, double[] b) {
    return KERNELS.dot(a, 0, b, 0, a.length);
  }

  /** Adds a multiple of x to y. */
  public static void axpy(double factor, double[] x, double[] y) {
    KERNELS.axpy(factor, x, 0, y, 0, x.length);
  }

  /** Returns a + factor b. */
  public static double[] plus(double[] a, double factor, double[] b) {
    double[] sum = a.clone();
    axpy(factor, b, sum);
    return sum;
  }

  /** Returns a + factor b, array by array. */
  public static double[][] plus(double[][] a, double factor, double[][] b) {
    double[][] sum = new double[a.length][];
    for (int c = 0; c < a.length; c++) {
      sum[c] = plus(a[c], factor, b[c]);
    }
    return sum;
  }

  /** Returns factor x. */
  public static double[] times(double factor, double[] x) {
    double[] product = new double[x.length];
    for (int j = 0; j < x.length; j++) {
      product[j] = factor * x[j];
    }
    return product;
  }

  /** Returns the largest magnitude, or NaN if there is one. */
  public static double largest(double[] x) {
    double largest = 0;
    for (double value : x) {
      largest = Math.max(largest, Math.abs(value));
    }
    return largest;
  }

  /** Returns whether no entry is NaN or infinite. */
  public static boolean finite(double[] x) {
    // A finite sum of squares settles it at the speed of the kernels.
    if (Double.isFinite(dot(x, x))) {
      return true;
    }
    for (double value : x) {
      if (!Double.isFinite(value)) {
        return false;
      }
    }
    return true;
  }

  /** Returns the Euclidean norm, even where the squares overflow or underflow. */
  public static double norm(double[] x) {
    return norm(x, 0, x.length);
  }

  /** Returns that of the entries in [from, to). */
  public static double norm(double[] x, int from, int to) {
    double squares = KERNELS.dot(x, from, x, from, to - from);
    if (squares > 1e-280 && squares < 1e280) {
      return Math.sqrt(squares);
    }
    double[] entries = Arrays.copyOfRange(x, from, to);
    double largest = largest(entries);
    if (largest == 0 || !Double.isFinite(largest)) {
      return largest;
    }
    squares = 0;
    for (double value : entries) {
      squares += (value / largest) * (value / largest);
    }
    return largest * Math.sqrt(squares);
  }

  /** Returns the rows of a matrix, as copies. */
  public static double[][] rowsOf(DMatrixRMaj matrix) {
    double[][] rows = new double[matrix.numRows][];
    for (int i = 0; i < rows.length; i++) {
      rows[i] = Arrays.copyOfRange(matrix.data, i * matrix.numCols, (i + 1) * matrix.numCols);
    }
    return rows;
  }
}
