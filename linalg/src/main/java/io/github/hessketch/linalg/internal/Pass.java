package io.github.hessketch.linalg.internal;

import java.io.Serializable;

/**
 * A sum over the rows of a matrix. Parts of the matrix are summed apart, perhaps on other machines,
 * so a pass keeps no state of its own, and both it and its sum are serializable.
 *
 * @param <S> the sum
 */
public interface Pass<S extends Serializable> extends Serializable {
  /** Returns the sum over no rows. */
  S start();

  /** Adds a tile's rows. */
  void add(Tile tile, S sum);

  /**
   * Does the work that is left on one part's sum, so that it runs in parallel. Calling it is
   * optional.
   */
  default void finish(S sum) {}

  /** Returns true once no row can change this sum, so that the rest of its part may go unread. */
  default boolean settled(S sum) {
    return false;
  }

  /** Returns the sum of both, and may reuse either. */
  S merge(S first, S second);

  /** Returns the fewest stored entries that are worth a sum of their own. */
  default long grain() {
    return 1 << 17;
  }

  /**
   * Returns the rows in a tile: by default what fits in the first-level cache. {@code copied} tells
   * that they are copied on their way here.
   */
  default int tileRows(int entriesPerRow, boolean copied) {
    return Math.max(8, Math.min(256, 4096 / entriesPerRow & ~3));
  }

  /** Returns s to see only every s-th tile. */
  default int stride() {
    return 1;
  }

  /** Returns false to get tiles with targets and weights alone. */
  default boolean readsRows() {
    return true;
  }
}
