package io.github.hessketch.inference.internal.validation;

import io.github.hessketch.inference.internal.SolveLog;
import io.github.hessketch.inference.internal.SolveOptions;
import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.inference.internal.objective.ScaledProblem;
import io.github.hessketch.inference.internal.penalty.Regularisation;
import io.github.hessketch.inference.internal.preconditioner.CostModel;
import io.github.hessketch.inference.internal.preconditioner.Preconditioners;
import io.github.hessketch.inference.internal.preconditioner.SketchFromFactor;
import io.github.hessketch.linalg.internal.support.Memory;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.models.RandomSketch;
import io.github.hessketch.models.SketchSize;
import java.util.Arrays;
import java.util.Optional;

/**
 * Learns one sketch for all the widths of a kernel search. Rows that lie apart from the others have
 * high leverage at every width, so one width's leverages say how to fill the buckets for all.
 */
public final class SearchSketch {
  /** Folds are solved to six digits, of which the sketched problem's own solution has one. */
  private static final double REDUCTION = 1e-5;

  /** A random sketch of this many rows for each column gives leverages to within a small factor. */
  private static final int ROUGH_SIZE = 3;

  /**
   * About the best that a sketch of that size does. Where even this would not pay, none is learned.
   */
  private static final double BEST_CONTRACTION = 0.1;

  /** Learning costs about what it saves on this many widths. */
  private static final int FEWEST_WIDTHS = 2;

  /** The heap must hold this many matrices of d x d: the sketch, its Gram matrix and factors. */
  private static final int SQUARES = 16;

  /** The size of a search. */
  public record Work(int widths, Folds folds, int ridges) {}

  private SearchSketch() {}

  /**
   * Returns a sketch unless the options name a way to solve, or another way is predicted to be
   * faster.
   *
   * @param whole the features of a typical width
   * @param terms those with the weakest ridge
   */
  public static Optional<LearnedSketch> learn(
      ScaledProblem whole,
      Regularisation terms,
      boolean standardized,
      Work work,
      SolveOptions options) {
    int d = whole.rows.columns();
    // Several folds share one Gram matrix, but would each need their own passes with a sketch.
    boolean reduced = work.folds.tested() > 1 && FoldReduction.pays(whole, work.folds);
    if (options.direct()
        || options.sketch() != null
        || reduced
        || work.widths < FEWEST_WIDTHS
        || terms.ridge() == 0
        || !Memory.fits(SQUARES * Double.BYTES * (double) d * d)) {
      return Optional.empty();
    }
    double[] deviations = new double[whole.original.columns()];
    Arrays.fill(deviations, standardized ? 1 / Math.sqrt(d) : 1);
    Objective objective =
        new Objective(whole, terms, deviations, options.threads(), new SolveLog());
    CostModel costs = CostModel.ofLater(objective, REDUCTION, work.ridges);
    if (!objective.smooth()
        || costs.sketch(ROUGH_SIZE * d, 1, true, BEST_CONTRACTION) >= costs.direct(true)) {
      return Optional.empty();
    }
    RandomSketch rough = RandomSketch.sjlt(2).withRows(SketchSize.perColumn(ROUGH_SIZE));
    SolveOptions learning = options.withSketch(rough).with(REDUCTION, null);
    return Optional.of(
            new Preconditioners(objective, learning, false, work.ridges).learnSketch(null))
        .filter(sketch -> !sketch.metadata().containsKey(SketchFromFactor.DIRECT_IS_FASTER));
  }
}
