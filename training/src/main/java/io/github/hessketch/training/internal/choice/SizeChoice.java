package io.github.hessketch.training.internal.choice;

import io.github.hessketch.inference.internal.preconditioner.CostModel;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.models.internal.Embedding;
import io.github.hessketch.training.internal.Workload;
import java.util.OptionalInt;

/**
 * Chooses m for the least time of a solve, by the solver's own cost model. More rows cost more to
 * factor and save passes. One sketch is measured, and the contraction at other sizes follows from
 * it.
 */
public final class SizeChoice {
  /** No contraction below this is counted on, unless it was measured. */
  private static final double BEST_HOPE = 0.02;

  /** Sizes are tried in steps of this ratio, as the time is flat about its least. */
  private static final double STEP = 1.25;

  private final CostModel costs;
  private final Workload trial;
  private final int keptRows;

  /** Takes one of the family's matrices, and the workload with the size that is measured. */
  public SizeChoice(RowSource example, boolean quadratic, Workload trial, int keptRows) {
    costs = CostModel.ofLater(example, quadratic);
    this.trial = trial;
    this.keptRows = keptRows;
  }

  /** Says whether the shape alone shows that a direct solve wins. */
  public boolean hopeless() {
    return sketchRows(BEST_HOPE, true).isEmpty() && sketchRows(BEST_HOPE, false).isEmpty();
  }

  /**
   * Returns the best m, or nothing if a direct solve is faster with any.
   *
   * @param measured the contraction at the trial's size
   * @param cholesky whether the matrices are well enough conditioned for a Gram matrix
   */
  public OptionalInt sketchRows(double measured, boolean cholesky) {
    double d = trial.columns();
    // A random sketch's contraction is sqrt(d/m). A learned one gives its further buckets to single
    // rows, so the more it has gained on that, the nearer it comes to falling as 1/m.
    double random = Math.sqrt(d / (trial.sketchRows() + keptRows));
    double power = 1 - Math.min(1, measured / random) / 2;
    double most =
        Math.min(
                trial.rows() / 2.0,
                Math.min(Embedding.MOST_ROWS, Runtime.getRuntime().maxMemory() / 64.0 / d))
            - keptRows;
    OptionalInt best = OptionalInt.empty();
    double least = costs.direct(cholesky);
    for (double size = trial.sketchRows() / (STEP * STEP); size <= most; size *= STEP) {
      int m = (int) Math.round(size);
      double contraction =
          Math.max(
              Math.min(measured, BEST_HOPE),
              measured * Math.pow((double) trial.sketchRows() / m, power));
      double time = costs.sketch(m + keptRows, keptRows > 0 ? 2 : 1, cholesky, contraction);
      if (contraction < 1 && time < least) {
        least = time;
        best = OptionalInt.of(m);
      }
    }
    return best;
  }
}
