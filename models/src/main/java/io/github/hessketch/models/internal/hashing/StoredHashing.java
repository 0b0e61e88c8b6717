package io.github.hessketch.models.internal.hashing;

import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;

/** One round of a learned sketch. */
public final class StoredHashing implements Hashing {
  private static final long serialVersionUID = 1L;

  private final int[] positions;
  private final double[] values;
  private final double scale;
  private final double norm;

  /** Validates the arrays and keeps them. */
  public StoredHashing(int buckets, int[] positions, double[] values) {
    this(buckets, positions, values, 0);
  }

  /** Takes the scale of the round that these rows come from, or 0 to find it from the values. */
  StoredHashing(int buckets, int[] positions, double[] values, double givenScale) {
    int highest = 0;
    for (int i = 0; i < positions.length; i++) {
      if (positions[i] < 0 || positions[i] >= buckets) {
        throw new InvalidInputException(
            "the position for row "
                + (i + 1)
                + " is "
                + positions[i]
                + ", outside 0.."
                + (buckets - 1));
      }
      if (!(Math.abs(values[i]) < 1e100)) {
        throw new InvalidInputException(
            "the value for row "
                + (i + 1)
                + " is "
                + values[i]
                + "; it must be finite and below 1e100");
      }
      highest = Math.max(highest, positions[i]);
    }
    scale = givenScale > 0 ? givenScale : scaleOf(positions, values, highest + 1);
    double[] squares = new double[highest + 1];
    for (int i = 0; i < positions.length; i++) {
      squares[positions[i]] += (values[i] / scale) * (values[i] / scale);
    }
    this.positions = positions;
    this.values = values;
    norm = scale * Math.sqrt(Vectors.largest(squares));
  }

  private static double scaleOf(int[] positions, double[] values, int buckets) {
    DoubleSummaryStatistics sizes =
        Arrays.stream(values).map(Math::abs).filter(size -> size > 0).summaryStatistics();
    if (sizes.getCount() == 0 || (sizes.getMin() <= 1 && sizes.getMax() >= 1)) {
      return 1;
    }
    double rootMeanSquare = Vectors.norm(values) / Math.sqrt((double) sizes.getCount());
    // Buckets of k like rows have the values 1/√k, and keep the length of a column of ones. Random
    // signs give that column the root mean square instead, to well within a factor of 2.
    double[] sums = new double[buckets];
    for (int i = 0; i < positions.length; i++) {
      sums[positions[i]] += values[i];
    }
    double ofOnes = Vectors.norm(sums) / Math.sqrt((double) sizes.getCount());
    boolean alike = ofOnes > 2 * rootMeanSquare && sizes.getMin() < sizes.getMax();
    double size = alike ? ofOnes : rootMeanSquare;
    int nearest = Math.getExponent(Math.sqrt(2) * size);
    return Math.scalb(1.0, Math.max(Double.MIN_EXPONENT, nearest));
  }

  /**
   * Returns 1 if the nonzero values' magnitudes bracket 1, and else the power of two nearest their
   * root mean square, or nearest ‖S1‖/‖1‖ if they differ and that is more than twice as large.
   */
  public double scale() {
    return scale;
  }

  /**
   * Returns the operator norm of S. Its rows are orthogonal, so that is the longest one's length.
   */
  public double norm() {
    return norm;
  }

  /** Returns n. */
  public int inputRows() {
    return positions.length;
  }

  /** Returns a copy of the positions. */
  public int[] positions() {
    return positions.clone();
  }

  /** Returns a copy of the values. */
  public double[] values() {
    return values.clone();
  }

  @Override
  public int bucket(long row) {
    return positions[(int) row];
  }

  @Override
  public double value(long row) {
    return values[(int) row];
  }
}
