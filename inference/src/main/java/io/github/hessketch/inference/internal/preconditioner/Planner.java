package io.github.hessketch.inference.internal.preconditioner;

import io.github.hessketch.inference.internal.SolveOptions;
import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.linalg.internal.pass.GramPass;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.models.RandomSketch;
import io.github.hessketch.models.Sketch;
import io.github.hessketch.models.SketchSize;
import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/** Orders the plans for a problem, cheapest first. Each list ends with one that cannot fail. */
final class Planner {
  /** Below this many multiply-adds nothing beats the direct way, and planning would show. */
  private static final double SMALL = 2e6;

  /**
   * An exact factor halves the passes of later solves, so in a series it may cost this much more.
   */
  private static final double LASTING_WORTH = 3;

  private final Objective objective;
  private final SolveOptions options;
  private final RowSource rows;

  Planner(Objective objective, SolveOptions options) {
    this.objective = objective;
    this.options = options;
    rows = objective.problem.rows;
  }

  /**
   * Returns the plan for the user's sketch, with the size and seed that it leaves open filled in.
   */
  Plan named(Sketch sketch) {
    int d = objective.problem.original.columns(); // sizes such as 6d do not count the intercept
    if (sketch instanceof LearnedSketch learned) {
      Sketch sized =
          learned
              .keptRows()
              .map(kept -> learned.withKeptRows(SketchSize.rows(kept.resolve(d))))
              .orElse(learned);
      return new Plan.Sketched(sized, true, true);
    }
    if (!(sketch instanceof RandomSketch given)) {
      return new Plan.Sketched(sketch, true, true);
    }
    RandomSketch random =
        given
            .keptRows()
            .map(kept -> given.withKeptRows(SketchSize.rows(kept.resolve(d))))
            .orElse(given);
    RandomSketch seeded = random.withSeed(random.seed().orElse(options.seed()));
    if (random.size().isPresent()) {
      return new Plan.Sketched(
          seeded.withRows(SketchSize.rows(random.size().get().resolve(d))), true, true);
    }
    int work = random.embedding(rows.rows(), d, 0).workPerEntry();
    boolean cholesky = small() || seemsWellConditioned();
    int m =
        work >= d && work > 16
            ? 6 * d
            : new CostModel(objective, options.tolerance()).bestRows(work, cholesky);
    return new Plan.Sketched(seeded.withRows(SketchSize.rows(m)), true, cholesky);
  }

  /** Returns the plans that need no word from the user. */
  List<Plan> automatic(boolean lasting) {
    if (small()) {
      return List.of(new Plan.Gram(), new Plan.Qr());
    }
    boolean cholesky = seemsWellConditioned();
    CostModel costs = new CostModel(objective, options.tolerance());
    List<Plan> plans = new ArrayList<>();
    // Rows with high leverage are common in sparse matrices, and one nonzero lets them collide.
    int nonzeros = rows.sparse() ? 2 : 1;
    double sketchCost = costs.sketch(costs.bestRows(nonzeros, cholesky), nonzeros, cholesky);
    if (cholesky
        && (options.direct() || costs.gram() <= (lasting ? LASTING_WORTH : 1) * sketchCost)) {
      plans.add(new Plan.Gram());
      cholesky = false;
    }
    for (int s : options.direct() ? new int[0] : new int[] {nonzeros, 8}) {
      int m = costs.bestRows(s, cholesky);
      if (costs.sketch(m, s, cholesky) < costs.qr()) {
        RandomSketch sketch = s == 1 ? RandomSketch.countSketch() : RandomSketch.sjlt(s);
        plans.add(
            new Plan.Sketched(
                sketch.withRows(SketchSize.rows(m)).withSeed(~options.seed() + s),
                false,
                cholesky));
      }
    }
    plans.add(new Plan.Qr());
    return plans;
  }

  /** Returns the cost of a solve with a new factor, in passes. */
  double passesOfFreshSolve() {
    CostModel costs = new CostModel(objective, options.tolerance());
    double sketch =
        options.direct()
            ? Double.POSITIVE_INFINITY
            : costs.sketch(costs.bestRows(2, true), 2, true);
    return Math.min(costs.gram(), LASTING_WORTH * sketch) / costs.iteration();
  }

  private boolean small() {
    return (double) rows.rows() * rows.columns() * rows.columns() < SMALL;
  }

  /** Tries Cholesky on a sample of about 3d rows. A wrong guess costs time, never accuracy. */
  private boolean seemsWellConditioned() {
    int d = rows.columns();
    long stride = rows.rows() / Math.max(3L * d, 2048);
    if (rows.sparse() || stride < 8 || rows.passOverhead() > 0) {
      return true;
    }
    DMatrixRMaj gram = GramPass.sampled(rows, (int) Math.min(stride, 1 << 20), options.threads());
    double[] ridges = Vectors.times(1.0 / stride, objective.ridges);
    return HessianFactor.fromGram(
            gram, ridges, 3 * HessianSummary.SAFE_CONDITION, options.threads())
        != null;
  }
}
