package io.github.hessketch.inference.internal.validation;

import io.github.hessketch.inference.internal.TileSum;
import io.github.hessketch.linalg.internal.RowSource;
import java.util.Locale;
import java.util.Optional;

/**
 * Recognises a table of counts with too few rows to cross-validate. A fold holds out whole rows,
 * and with a row all the cases that it counts, so the other rows say little about it or mislead.
 */
public final class CountWeights {
  /** With fewer rows than this, one row is a large part of a fold of the usual five. */
  private static final double ENOUGH_ROWS = 100;

  /** The usual rule of thumb for the rows that a coefficient needs. */
  private static final double ROWS_PER_COLUMN = 10;

  private CountWeights() {}

  /** Returns a warning if the weights are whole numbers, 2 or more on average, on few rows. */
  public static Optional<String> warning(RowSource rows, int threads) {
    double[] sums =
        TileSum.ofTargets(
            rows,
            4,
            threads,
            (tile, sum) -> {
              for (int i = 0; i < tile.count(); i++) {
                double weight = tile.weight(i);
                sum[0] += weight > 0 ? 1 : 0;
                sum[1] += weight;
                sum[2] += weight * weight;
                sum[3] += weight == Math.rint(weight) ? 0 : 1;
              }
            });
    double used = sums[0];
    double cases = sums[1];
    // Kish's effective sample size, (Σw)² / Σw², is the number of equal rows that say as much.
    double effective = cases * cases / sums[2];
    boolean counts = sums[3] == 0 && cases >= 2 * used;
    if (!counts || effective >= Math.max(ENOUGH_ROWS, ROWS_PER_COLUMN * rows.columns())) {
      return Optional.empty();
    }
    return Optional.of(
        String.format(
            Locale.ROOT,
            "the weights look like counts of %.0f cases in only %.0f rows. Rows are held out whole,"
                + " so the folds cannot be trusted and the penalty may be far too strong; give each"
                + " case a row of its own, or set the penalty yourself",
            cases,
            used));
  }
}
