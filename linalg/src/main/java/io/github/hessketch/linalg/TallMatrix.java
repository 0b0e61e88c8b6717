package io.github.hessketch.linalg;

import io.github.hessketch.linalg.internal.RowSource;

/**
 * An n x d matrix that solvers see only through whole passes over its rows.
 *
 * <p>Get one from {@link LocalMatrix} or from the Spark module; other implementations are not
 * supported.
 */
public interface TallMatrix {
  /** Returns n. */
  long rows();

  /** Returns d. */
  int columns();

  /** Returns the number of stored entries, which is nd for a dense matrix. */
  long nonzeros();

  /** Returns what runs passes. For Hessketch's own modules: it may change in any release. */
  RowSource source();
}
