package io.github.hessketch.training.internal.choice;

import io.github.hessketch.inference.internal.preconditioner.CostModel;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.models.internal.Embedding;
import io.github.hessketch.training.internal.Workload;
import java.util.Optional;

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

  /**
   * A sketch's buckets and kept rows.
   *
   * @param nanos the predicted time of a solve with it, on one core
   */
  public record Size(int sketchRows, int keptRows, double nanos) {}

  private final CostModel costs;
  private final Workload trial;

  /** Takes one of the family's matrices, and the workload with the size that is measured. */
  public SizeChoice(RowSource example, boolean quadratic, Workload trial) {
    costs = CostModel.ofLater(example, quadratic);
    this.trial = trial;
  }

  /** Says whether the shape alone shows that a direct solve wins. */
  public boolean hopeless(int keptRows) {
    return !mayWin(keptRows, true) && !mayWin(keptRows, false);
  }

  boolean mayWin(int keptRows, boolean cholesky) {
    return fastest(BEST_HOPE, keptRows, cholesky).isPresent();
  }

  /** Half of a random sketch's contraction is out of reach while heavy rows share buckets. */
  boolean foundTheHeavyRows(double measured) {
    return measured < randomContraction(0) / 2;
  }

  private double randomContraction(int keptRows) {
    return Math.sqrt((double) trial.columns() / (trial.sketchRows() + keptRows));
  }

  /** Returns the seconds of a direct solve on two cores. */
  public double directSeconds() {
    return costs.direct(true) / 2e9;
  }

  /**
   * Returns the best size with these kept rows, or nothing if a direct solve is faster with any.
   *
   * @param measured the contraction at the trial's size
   * @param cholesky whether the matrices are well enough conditioned for a Gram matrix
   */
  Optional<Size> fastest(double measured, int keptRows, boolean cholesky) {
    double d = trial.columns();
    // A random sketch's contraction is sqrt(d/m). A learned one gives its further buckets to single
    // rows, so the more it has gained on that, the nearer it comes to falling as 1/m.
    double power = 1 - Math.min(1, measured / randomContraction(keptRows)) / 2;
    double most =
        Math.min(
                trial.rows() / 2.0,
                Math.min(Embedding.MOST_ROWS, Runtime.getRuntime().maxMemory() / 64.0 / d))
            - keptRows;
    Optional<Size> best = Optional.empty();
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
        best = Optional.of(new Size(m, keptRows, time));
      }
    }
    return best;
  }
}
