package io.github.hessketch.models.internal;

import io.github.hessketch.linalg.internal.RowSource;
import org.ejml.data.DMatrixRMaj;

/** One sketching matrix S. */
public interface Embedding {
  /** The most rows that a sketch may have. */
  int MOST_ROWS = 1 << 24;

  /** What a random sketch with d rows or more is taken to stretch a vector by, at most. */
  double RANDOM_STRETCH = 2;

  /** Returns m. */
  int rows();

  /** Returns S sqrt(W) [A B], of shape m x (d + k). */
  DMatrixRMaj apply(RowSource source, int threads);

  /**
   * Bounds ‖SAx‖ / ‖Ax‖. A solver multiplies its error estimates by this, since a sketch that
   * stretches a direction hides error there.
   */
  default double stretch() {
    return RANDOM_STRETCH;
  }

  /** Returns the number of passes over A that {@link #apply} makes. */
  default int passes() {
    return 1;
  }

  /** Returns about how often {@link #apply} works on each stored entry. */
  int workPerEntry();
}
