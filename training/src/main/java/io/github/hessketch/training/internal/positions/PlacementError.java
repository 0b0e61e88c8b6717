package io.github.hessketch.training.internal.positions;

import io.github.hessketch.linalg.internal.kernel.Kernels;
import io.github.hessketch.linalg.internal.support.Memory;
import io.github.hessketch.training.internal.corpus.WhitenedProblem;
import java.util.List;

/**
 * The error E = (SU)'SU - U'U of the rows placed so far, on each of several problems.
 *
 * <p>Adding a row u with sign s to a bucket whose sum is c adds s(uc' + cu') to E, and so adds
 * 2(|u|^2 |c|^2 + (u.c)^2) + 4s c'Eu to |E|_F^2. Each vector holds all the problems end to end.
 */
final class PlacementError {
  record Move(int bucket, double sign) {}

  private static final Kernels KERNELS = Kernels.get();

  /** Below this length a plain loop beats a call to the kernels. */
  private static final int SHORT = 24;

  private final int problems;
  private final int d;
  private final double[][] rows;
  private final double[][] sums;
  private final double[][] squaredSums;
  private final double[][] errors;

  PlacementError(List<WhitenedProblem> sample, int[] wanted, int sketchRows, int columns) {
    problems = sample.size();
    d = columns;
    Memory.require(8L * problems * d * (wanted.length + (long) sketchRows + d), "placing the rows");
    rows = new double[wanted.length][problems * d];
    sums = new double[sketchRows][problems * d];
    squaredSums = new double[sketchRows][problems];
    errors = new double[problems][d * d];
    for (int t = 0; t < problems; t++) {
      double[] basis = sample.get(t).basisRows(wanted).data;
      for (int k = 0; k < wanted.length; k++) {
        System.arraycopy(basis, k * d, rows[k], t * d, d);
      }
    }
  }

  /** Returns how many rows it knows. They are numbered in the order they were asked for. */
  int rows() {
    return rows.length;
  }

  /** Adds a row to the best of these buckets. On a tie it takes the first, and {@code tieSign}. */
  Move addWhereLeast(int row, int[] buckets, double tieSign) {
    double[] u = rows[row];
    double[] squares = squaredNorms(u);
    double[] errorTimesRow = new double[u.length];
    for (int t = 0; t < problems; t++) {
      for (int j = 0; j < d; j++) {
        errorTimesRow[t * d + j] = dot(errors[t], j * d, u, t * d);
      }
    }
    Move best = new Move(buckets[0], tieSign);
    double least = Double.POSITIVE_INFINITY;
    for (int bucket : buckets) {
      double cross = KERNELS.dot(sums[bucket], 0, errorTimesRow, 0, u.length);
      double growth =
          2 * KERNELS.dot(squares, 0, squaredSums[bucket], 0, problems) - 4 * Math.abs(cross);
      for (int t = 0; t < problems && growth < least; t++) {
        double overlap = dot(u, t * d, sums[bucket], t * d);
        growth += 2 * overlap * overlap;
      }
      if (growth < least) {
        least = growth;
        best = new Move(bucket, cross == 0 ? tieSign : -Math.signum(cross));
      }
    }
    addCrossTerms(u, sums[best.bucket()], best.sign());
    addToSum(u, best);
    return best;
  }

  void addToEmpty(int row, Move move) {
    addToSum(rows[row], move);
  }

  private void addToSum(double[] u, Move move) {
    KERNELS.axpy(move.sign(), u, 0, sums[move.bucket()], 0, u.length);
    squaredSums[move.bucket()] = squaredNorms(sums[move.bucket()]);
  }

  private void addCrossTerms(double[] u, double[] c, double sign) {
    for (int t = 0; t < problems; t++) {
      double[] error = errors[t];
      int at = t * d;
      for (int j = 0; j < d; j++) {
        KERNELS.axpy(sign * u[at + j], c, at, error, j * d, d);
        KERNELS.axpy(sign * c[at + j], u, at, error, j * d, d);
      }
    }
  }

  private double[] squaredNorms(double[] vector) {
    double[] squares = new double[problems];
    for (int t = 0; t < problems; t++) {
      squares[t] = dot(vector, t * d, vector, t * d);
    }
    return squares;
  }

  private double dot(double[] a, int aOffset, double[] b, int bOffset) {
    if (d >= SHORT) {
      return KERNELS.dot(a, aOffset, b, bOffset, d);
    }
    double sum = 0;
    for (int j = 0; j < d; j++) {
      sum += a[aOffset + j] * b[bOffset + j];
    }
    return sum;
  }
}
