package io.github.hessketch.linalg.internal.pass;

import io.github.hessketch.linalg.internal.Pass;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.Tile;
import io.github.hessketch.linalg.internal.TileRows;
import java.io.Serializable;
import java.util.Arrays;

/**
 * Finds the {@link ColumnRanges#exactShift} of each narrow column over the rows of positive weight.
 * A range only grows, so a column is read only while it is narrow, and most data ends this pass
 * within a few rows. It leaves entries that are not finite for a later pass to meet.
 */
public record ColumnShifts(int columns, int stride) implements Pass<ColumnShifts.NarrowColumns> {
  /**
   * A column is narrow if its range is at most this share of its middle. One shift makes every pass
   * copy its rows, while a wider column costs under two digits of conditioning where it is.
   */
  private static final double NARROW = 1.0 / 16;

  private static final int TILE_ROWS = 16;
  private static final int SAMPLED_TILES = 32;

  private static double shift(double lowest, double highest) {
    double middle = ColumnRanges.exactShift(lowest, highest);
    return highest - lowest <= NARROW * Math.abs(middle) ? middle : 0;
  }

  /** The columns that are still narrow, in rising order, each with its range. */
  static final class NarrowColumns implements Serializable {
    private static final long serialVersionUID = 1L;

    private final int[] indices;
    private final double[] lowest;
    private final double[] highest;
    private int count;

    private NarrowColumns(int columns) {
      count = columns;
      indices = new int[columns];
      lowest = new double[columns];
      highest = new double[columns];
      for (int j = 0; j < columns; j++) {
        indices[j] = j;
        lowest[j] = Double.POSITIVE_INFINITY;
        highest[j] = Double.NEGATIVE_INFINITY;
      }
    }

    /** Widens the k-th range, and keeps it as the next one unless it is now wide. */
    private int keep(int k, double low, double high, int kept) {
      indices[kept] = indices[k];
      lowest[kept] = Math.min(lowest[k], low);
      highest[kept] = Math.max(highest[k], high);
      boolean empty = lowest[kept] > highest[kept];
      return empty || shift(lowest[kept], highest[kept]) != 0 ? kept + 1 : kept;
    }
  }

  /** Returns the shifts, which are 0 for wide columns. */
  public static double[] of(RowSource source, int threads) {
    double[] shifts = new double[source.columns()];
    // In sorted rows a column can be narrow in every part, which a sample of all rows soon refutes.
    int stride = (int) (source.rows() / TILE_ROWS / SAMPLED_TILES);
    if (source.randomAccess()
        && stride > 1
        && source.run(new ColumnShifts(shifts.length, stride), threads).count == 0) {
      return shifts;
    }
    NarrowColumns narrow = source.run(new ColumnShifts(shifts.length, 1), threads);
    for (int k = 0; k < narrow.count; k++) {
      shifts[narrow.indices[k]] = shift(narrow.lowest[k], narrow.highest[k]);
    }
    return shifts;
  }

  @Override
  public NarrowColumns start() {
    return new NarrowColumns(columns);
  }

  /** Each part reads all columns of its first tile, which should be a small share of it. */
  @Override
  public long grain() {
    return Math.max(1 << 20, 1024L * columns);
  }

  @Override
  public int tileRows(int entriesPerRow, boolean copied) {
    return TILE_ROWS;
  }

  @Override
  public void add(Tile tile, NarrowColumns narrow) {
    TileRows rows = tile.rows();
    int kept = 0;
    for (int k = 0; k < narrow.count; k++) {
      double low = Double.POSITIVE_INFINITY;
      double high = Double.NEGATIVE_INFINITY;
      for (int i = 0; i < tile.count() && (low > 0 || high < 0); i++) {
        if (tile.weight(i) > 0) {
          double value = rows.get(i, narrow.indices[k]);
          low = Math.min(low, value);
          high = Math.max(high, value);
        }
      }
      kept = narrow.keep(k, low, high, kept);
    }
    narrow.count = kept;
  }

  @Override
  public boolean settled(NarrowColumns narrow) {
    return narrow.count == 0;
  }

  @Override
  public NarrowColumns merge(NarrowColumns first, NarrowColumns second) {
    int kept = 0;
    for (int k = 0; k < first.count; k++) {
      int other = Arrays.binarySearch(second.indices, 0, second.count, first.indices[k]);
      if (other >= 0) {
        kept = first.keep(k, second.lowest[other], second.highest[other], kept);
      }
    }
    first.count = kept;
    return first;
  }
}
