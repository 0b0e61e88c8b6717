package io.github.hessketch.linalg.internal;

import java.io.Serializable;

/** A change to each tile on its way to a pass. It never writes to the stored rows. */
@FunctionalInterface
public interface TileMap extends Serializable {
  /** Changes the tile's targets or weights, or gives it other rows. */
  void apply(Tile tile);
}
