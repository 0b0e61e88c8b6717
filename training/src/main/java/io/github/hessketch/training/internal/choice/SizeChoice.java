package io.github.hessketch.training.internal.choice;

import io.github.hessketch.inference.internal.preconditioner.CostModel;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.models.internal.Embedding;
import java.util.Optional;

/**
 * Chooses m for the least time of a solve, by the solver's own cost model. More rows cost more to
 * factor and save passes. One sketch is measured, and the contraction at other sizes follows from
 * it.
 */
final class SizeChoice {
  /** No contraction below this is counted on, unless it was measured. */
  private static final double BEST_HOPE = 0.02;

  /** Sizes are tried in steps of this ratio, as the time is flat about its least. */
  private static final double STEP = 1.25;

  /** About the best size of a random sketch, around which its time is flat. */
  private static final int RANDOM_ROWS_PER_COLUMN = 12;

  /**
   * A sketch's buckets and kept rows.
   *
   * @param nanos the predicted time of a solve with it, on one core
   */
  record Size(int sketchRows, int keptRows, double nanos) {}

  private final CostModel costs;
  private final long rows;
  private final int columns;
  private final int trialRows;

  /** Takes one of the family's matrices, and the size that is measured. */
  SizeChoice(RowSource example, boolean quadratic, int trialRows) {
    costs = CostModel.ofLater(example, quadratic);
    rows = example.rows();
    columns = example.columns();
    this.trialRows = trialRows;
  }

  /** Says whether the shape alone shows that a direct solve wins. */
  boolean hopeless(int keptRows) {
    return !mayWin(keptRows, true) && !mayWin(keptRows, false);
  }

  private boolean mayWin(int keptRows, boolean cholesky) {
    return fastest(BEST_HOPE, keptRows, cholesky).isPresent();
  }

  /** Half of a random sketch's contraction is out of reach while heavy rows share buckets. */
  boolean foundTheHeavyRows(double measured) {
    return measured < randomContraction(0) / 2;
  }

  private double randomContraction(int keptRows) {
    return Math.sqrt((double) columns / (trialRows + keptRows));
  }

  /** Returns the seconds of a solve on two cores, by the faster of a direct one and an SJLT. */
  double solveSeconds() {
    int m = RANDOM_ROWS_PER_COLUMN * columns;
    double random = costs.sketch(m, 2, true, Math.sqrt((double) columns / m));
    return Math.min(costs.direct(true), random) / 2e9;
  }

  /** Says whether these kept rows lower the contraction more than as many further buckets would. */
  boolean keptRowsBeatBuckets(double without, double with, int keptRows) {
    return with < resized(without, 0, trialRows + keptRows);
  }

  /**
   * Returns the contraction with m buckets. A random sketch's is sqrt(d/m). A learned one gives its
   * further buckets to single rows, so the more it has gained on that, the nearer it comes to
   * falling as 1/m.
   */
  private double resized(double measured, int keptRows, int m) {
    double power = 1 - Math.min(1, measured / randomContraction(keptRows)) / 2;
    return measured * Math.pow((double) trialRows / m, power);
  }

  /**
   * Returns the best size with these kept rows, or nothing if a direct solve is faster with any.
   *
   * @param measured the contraction at the trial's size
   * @param cholesky whether the matrices are well enough conditioned for a Gram matrix
   */
  Optional<Size> fastest(double measured, int keptRows, boolean cholesky) {
    double d = columns;
    double most =
        Math.min(
                rows / 2.0,
                Math.min(Embedding.MOST_ROWS, Runtime.getRuntime().maxMemory() / 64.0 / d))
            - keptRows;
    Optional<Size> best = Optional.empty();
    double least = costs.direct(cholesky);
    for (double size = trialRows / (STEP * STEP); size <= most; size *= STEP) {
      int m = (int) Math.round(size);
      double contraction = Math.max(Math.min(measured, BEST_HOPE), resized(measured, keptRows, m));
      double time = costs.sketch(m + keptRows, keptRows > 0 ? 2 : 1, cholesky, contraction);
      if (contraction < 1 && time < least) {
        least = time;
        best = Optional.of(new Size(m, keptRows, time));
      }
    }
    return best;
  }
}
