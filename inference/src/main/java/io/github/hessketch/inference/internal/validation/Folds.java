package io.github.hessketch.inference.internal.validation;

import io.github.hessketch.inference.internal.TileSum;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.support.SplitMix64;
import java.io.Serializable;

/**
 * Deals rows into folds. Each run of {@code count} rows gives one to every fold, starting from a
 * random one. So the folds are of equal size, sorted rows are spread evenly, and nothing is stored.
 */
public record Folds(int count, long seed) implements Serializable {
  /** Returns the fold that holds this row out. */
  public int of(long row) {
    long first = SplitMix64.hash(SplitMix64.mix(seed), row / count) >>> 1;
    return (int) ((first % count + row % count) % count);
  }

  /** Returns the rows with weight 0 inside the fold. */
  RowSource training(RowSource rows, int fold) {
    return keeping(rows, fold, false);
  }

  /** Returns the rows with weight 0 outside the fold. */
  RowSource heldOut(RowSource rows, int fold) {
    return keeping(rows, fold, true);
  }

  private RowSource keeping(RowSource rows, int fold, boolean inside) {
    return rows.map(
        rows.columns(),
        rows.outputs(),
        tile -> {
          double[] weights = tile.weights();
          for (int i = 0; i < tile.count(); i++) {
            if ((of(tile.row(i)) == fold) != inside) {
              weights[i] = 0;
            }
          }
        });
  }

  /** Returns each fold's total weight. */
  public double[] weights(RowSource rows, int threads) {
    return TileSum.ofTargets(
        rows,
        count,
        threads,
        (tile, sums) -> {
          for (int i = 0; i < tile.count(); i++) {
            sums[of(tile.row(i))] += tile.weight(i);
          }
        });
  }
}
