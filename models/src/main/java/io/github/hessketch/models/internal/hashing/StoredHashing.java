package io.github.hessketch.models.internal.hashing;

import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.kernel.Vectors;

/** One round of a learned sketch. */
public final class StoredHashing implements Hashing {
  private static final long serialVersionUID = 1L;

  private final int[] positions;
  private final double[] values;
  private final double norm;

  /** Validates the arrays and keeps them. */
  public StoredHashing(int buckets, int[] positions, double[] values) {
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
    double[] squares = new double[highest + 1];
    for (int i = 0; i < positions.length; i++) {
      squares[positions[i]] += values[i] * values[i];
    }
    this.positions = positions;
    this.values = values;
    norm = Math.sqrt(Vectors.largest(squares));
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
