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
import java.util.Optional;

/** Learns one sketch for all the widths of a kernel search, if that is predicted to pay. */
public final class SearchSketch {
  /** The size of a search. */
  public record Work(int widths, Folds folds, int ridges) {}

  private SearchSketch() {}

  public static Optional<LearnedSketch> learn(
      ScaledProblem whole,
      Regularisation terms,
      boolean standardized,
      Work work,
      SolveOptions options) {
    int d = whole.rows.columns();
    Objective objective = new Objective(whole, terms, null, options.threads(), new SolveLog());
    if (options.direct()
        || options.sketch() != null
        || !objective.smooth()
        || terms.ridge() == 0
        || work.widths < 2
        || (work.folds.tested() > 1 && FoldReduction.pays(whole, work.folds))
        || !Memory.fits(128.0 * d * d)) {
      return Optional.empty();
    }
    CostModel costs = CostModel.ofLater(whole.rows, whole.quadratic());
    if (costs.sketch(3 * d, 1, true, 0.1) >= costs.direct(true)) {
      return Optional.empty();
    }
    RandomSketch rough = RandomSketch.sjlt(2).withRows(SketchSize.perColumn(3));
    LearnedSketch sketch =
        new Preconditioners(objective, options.withSketch(rough).with(1e-6, null), false)
            .learnSketch(null);
    return sketch.metadata().containsKey(SketchFromFactor.DIRECT_IS_FASTER)
        ? Optional.empty()
        : Optional.of(sketch);
  }
}
