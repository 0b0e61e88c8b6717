package io.github.hessketch.linalg.internal;

import io.github.hessketch.linalg.internal.support.Grouping;
import java.io.Serializable;
import java.util.function.Consumer;

/** Runs passes over the rows of a matrix, each with its targets and weight if it has them. */
public interface RowSource {
  /** Returns n. */
  long rows();

  /** Returns d. */
  int columns();

  /** Returns the number of stored entries. */
  long nonzeros();

  /** Returns the number of targets in a row, which may be 0. */
  int outputs();

  /** Returns whether the rows are stored as sparse ones. */
  boolean sparse();

  /** Returns the pass's sum. In one JVM its bits do not depend on {@code threads}. */
  <S extends Serializable> S run(Pass<S> pass, int threads);

  /** Returns whether rows can be read in any order at full speed, as {@link #gather} needs. */
  default boolean randomAccess() {
    return false;
  }

  /** Visits all rows group by group. Threads work on different groups. */
  default void gather(Grouping rows, int threads, Consumer<Tile> action) {
    throw new UnsupportedOperationException("these rows can only be read in order");
  }

  /** Returns what a pass costs beyond reading the rows, in entries that could be read instead. */
  default double passOverhead() {
    return 0;
  }

  /**
   * Returns the nanoseconds that each pass spends on computing an entry, if they are not stored.
   */
  default double computingTime() {
    return 0;
  }

  /** Returns what each entry of a pass's sum costs to move and merge, in the same unit. */
  default double sumOverhead() {
    return 0;
  }

  /** Returns a view whose tiles are changed by {@code map} and then have the given shape. */
  default RowSource map(int columns, int outputs, TileMap map) {
    return new TransformedSource(this, columns, outputs, map, false);
  }

  /**
   * Returns some columns, given in rising order, with the same targets and weights. Any {@link
   * #map} under it must neither read nor change the rows' entries.
   */
  default RowSource select(int[] columns) {
    return select(columns, 1);
  }

  /** As {@link #select(int[])}, with threads for any copy that it makes. */
  default RowSource select(int[] columns, int threads) {
    return TransformedSource.selecting(this, columns);
  }

  /**
   * Returns a view with a first column of ones, and with each column's shift taken off its stored
   * entries. Tiles are copied only if some shift is not 0.
   */
  default RowSource withOnes(double[] shifts) {
    return new TransformedSource(
        this,
        columns() + 1,
        outputs(),
        tile -> tile.prependOnes(shifts),
        InterceptRows.anyShift(shifts));
  }
}
