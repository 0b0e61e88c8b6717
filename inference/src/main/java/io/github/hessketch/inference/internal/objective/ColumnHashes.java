package io.github.hessketch.inference.internal.objective;

import io.github.hessketch.linalg.internal.Pass;
import io.github.hessketch.linalg.internal.Tile;
import io.github.hessketch.linalg.internal.TileRows;
import io.github.hessketch.linalg.internal.support.SplitMix64;

/** Gives each column 64 bits, which are the same for columns that agree in all rows with weight. */
public record ColumnHashes(int columns) implements Pass<long[]> {
  @Override
  public long[] start() {
    return new long[columns];
  }

  /** Each part clears and merges sums as long as a full row. */
  @Override
  public long grain() {
    return Math.max(Pass.super.grain(), 16L * columns);
  }

  @Override
  public void add(Tile tile, long[] hashes) {
    TileRows rows = tile.rows();
    for (int i = 0; i < tile.count(); i++) {
      long row = SplitMix64.mix(tile.row(i) + 1);
      double[] values = rows.values(i);
      int end = tile.weight(i) > 0 ? rows.end(i) : 0;
      for (int p = rows.start(i); p < end; p++) {
        long hash = SplitMix64.mix(row ^ Double.doubleToRawLongBits(values[p]));
        hashes[rows.column(i, p)] += values[p] == 0 ? 0 : hash;
      }
    }
  }

  @Override
  public long[] merge(long[] first, long[] second) {
    for (int j = 0; j < columns; j++) {
      first[j] += second[j];
    }
    return first;
  }
}
