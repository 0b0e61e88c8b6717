package io.github.hessketch.linalg.internal.factor;

import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.linalg.internal.support.Threads;
import java.util.Arrays;

/**
 * Rotations of pairs of rows. Each changes a column by a few ulps of that column's own length, so
 * the results are as accurate for short columns as for long ones.
 */
public final class PlaneRotations {
  /** Jacobi's method converges quadratically, usually within ten sweeps. */
  private static final int MOST_SWEEPS = 60;

  private PlaneRotations() {}

  /** Rotates two rows, from a column on. */
  public static void rotate(double[] upper, double[] lower, double cosine, double sine, int from) {
    for (int j = from; j < upper.length; j++) {
      double above = upper[j];
      double below = lower[j];
      upper[j] = cosine * above + sine * below;
      lower[j] = cosine * below - sine * above;
    }
  }

  /**
   * Makes rows of moderate size orthogonal, by one-sided Jacobi rotations. A row that is only
   * rounding becomes zero.
   *
   * @param followers matrices whose leading rows are rotated alike
   */
  public static void orthogonalise(double[][] rows, double[][]... followers) {
    if (rows.length < 2) {
      return;
    }
    double tolerance = (2 + Math.sqrt(rows[0].length)) * Vectors.EPSILON;
    double[] rounding = new double[rows[0].length];
    for (double[] row : rows) {
      Arrays.setAll(rounding, j -> Math.max(rounding[j], tolerance * Math.abs(row[j])));
    }
    boolean rotated = true;
    for (int sweep = 0; rotated && sweep < MOST_SWEEPS; sweep++) {
      rotated = false;
      double[] squares = new double[rows.length];
      Arrays.setAll(squares, a -> clearedSquares(rows[a], rounding));
      for (int a = 0; a < rows.length; a++) {
        Threads.checkInterrupt();
        for (int b = a + 1; b < rows.length && squares[a] > 0; b++) {
          double product = squares[b] > 0 ? Vectors.dot(rows[a], rows[b]) : 0;
          if (Math.abs(product) > tolerance * Math.sqrt(squares[a]) * Math.sqrt(squares[b])) {
            rotated = true;
            double half = (squares[a] - squares[b]) / 2;
            double tangent = product / (half + Math.copySign(Math.hypot(half, product), half));
            double cosine = 1 / Math.sqrt(1 + tangent * tangent);
            rotate(rows[a], rows[b], cosine, cosine * tangent, 0);
            for (double[][] follower : followers) {
              rotate(follower[a], follower[b], cosine, cosine * tangent, 0);
            }
            squares[a] = Vectors.dot(rows[a], rows[a]);
            squares[b] = Vectors.dot(rows[b], rows[b]);
          }
        }
      }
    }
  }

  private static double clearedSquares(double[] row, double[] rounding) {
    for (int j = 0; j < row.length; j++) {
      if (!(Math.abs(row[j]) <= rounding[j])) {
        return Vectors.dot(row, row);
      }
    }
    Arrays.fill(row, 0);
    return 0;
  }
}
