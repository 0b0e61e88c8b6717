package io.github.hessketch.models.internal.hashing;

import java.io.Serializable;

/** A sketch with one nonzero in each column, as a function of the row of A. */
public interface Hashing extends Serializable {
  /** Returns the row of the sketch that a row of A goes to. */
  int bucket(long row);

  /** Returns the factor that it goes there with. */
  double value(long row);
}
