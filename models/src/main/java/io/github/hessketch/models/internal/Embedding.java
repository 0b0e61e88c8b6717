package io.github.hessketch.models.internal;

import io.github.hessketch.linalg.internal.RowSource;
import org.ejml.data.DMatrixRMaj;

/** One sketching matrix S. */
public interface Embedding {
  /** The most rows that a sketch may have. */
  int MOST_ROWS = 1 << 24;

  /** Returns the rows of S: its buckets, and the rows of A that it keeps. */
  int rows();

  /** Returns S sqrt(W) [A B], of shape {@link #rows} x (d + k). */
  DMatrixRMaj apply(RowSource source, int threads);

  /**
   * Bounds ‖SAx‖ / ‖Ax‖: always for a learned sketch, and for all but about one seed in a million
   * for a random one. A solver multiplies its error estimates by this, since a sketch that
   * stretches a direction hides error there.
   */
  double stretch();

  /**
   * Returns the size of the values in S, a power of two. A solver divides SA and {@link #stretch}
   * by it, so that no result depends on it.
   */
  default double scale() {
    return 1;
  }

  /** Returns the number of passes over A that {@link #apply} makes. */
  default int passes() {
    return 1;
  }

  /** Returns about how often {@link #apply} works on each stored entry. */
  int workPerEntry();
}
