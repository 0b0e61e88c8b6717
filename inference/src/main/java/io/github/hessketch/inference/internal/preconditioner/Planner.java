package io.github.hessketch.inference.internal.preconditioner;

import io.github.hessketch.inference.internal.SolveOptions;
import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.models.RandomSketch;
import io.github.hessketch.models.Sketch;
import io.github.hessketch.models.SketchSize;
import java.util.ArrayList;
import java.util.List;

/** Orders the plans for a problem, cheapest first. Each list ends with one that cannot fail. */
final class Planner {
  /** Below this many multiply-adds nothing beats the direct way, and planning would show. */
  private static final double SMALL = 2e6;

  /**
   * An exact factor halves the passes of later solves, so in a series it may cost this much more.
   */
  private static final double LASTING_WORTH = 3;

  /**
   * With one nonzero, rows of high leverage collide, which can nearly double the passes. A second
   * costs about one pass, and a third saves none.
   */
  private static final int NONZEROS = 2;

  /** Enough to keep the rank where single rows carry whole directions. */
  private static final int FALLBACK_NONZEROS = 8;

  private final Objective objective;
  private final SolveOptions options;
  private final RowSource rows;
  private final CostModel costs;
  private final ConditionProbe probe;
  private final int steps;

  Planner(Objective objective, SolveOptions options) {
    this(objective, options, 1);
  }

  /** Plans for a path of this many steps, which begins with the objective. */
  Planner(Objective objective, SolveOptions options, int steps) {
    this.objective = objective;
    this.options = options;
    rows = objective.problem.rows;
    costs = new CostModel(objective, options.tolerance(), steps);
    probe = new ConditionProbe(objective, costs);
    this.steps = steps;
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
    boolean cholesky = !probe.foreseesFailure(costs.gram(costs.bestRows(work, true)));
    int m = work >= d && work > 16 ? 6 * d : costs.bestRows(work, cholesky);
    return new Plan.Sketched(seeded.withRows(SketchSize.rows(m)), true, cholesky);
  }

  /** Returns the plans that need no word from the user. */
  List<Plan> automatic(boolean lasting) {
    List<Plan> plans = new ArrayList<>();
    if (!lasting && singleIsFastest() && probe.allowsSingle()) {
      plans.add(new Plan.SingleGram());
    }
    plans.addAll(inDoublePrecision(lasting));
    return plans;
  }

  /** Only a lone, plain least-squares solve is sure to make up for it in a few passes. */
  private boolean singleIsFastest() {
    if (steps > 1 || !objective.problem.quadratic() || !objective.smooth()) {
      return false;
    }
    double single = costs.directInSingle();
    return single < costs.direct(true)
        && (options.direct()
            || single < costs.sketch(costs.bestRows(NONZEROS, true), NONZEROS, true));
  }

  private List<Plan> inDoublePrecision(boolean lasting) {
    if (options.direct() || (double) rows.rows() * rows.columns() * rows.columns() < SMALL) {
      return List.of(new Plan.Gram(), new Plan.Qr());
    }
    int m = costs.bestRows(NONZEROS, true);
    boolean direct =
        costs.direct(true) <= (lasting ? LASTING_WORTH : 1) * costs.sketch(m, NONZEROS, true);
    boolean cholesky = !probe.foreseesFailure(direct ? costs.gramOfRows() : costs.gram(m));
    List<Plan> plans = new ArrayList<>();
    if (cholesky && direct) {
      plans.add(new Plan.Gram());
      cholesky = false; // the later plans run only if this one fails
    }
    for (int nonzeros : new int[] {NONZEROS, FALLBACK_NONZEROS}) {
      m = costs.bestRows(nonzeros, cholesky);
      if (costs.sketch(m, nonzeros, cholesky) < costs.direct(false)) {
        RandomSketch sketch =
            RandomSketch.sjlt(nonzeros)
                .withRows(SketchSize.rows(m))
                .withSeed(~options.seed() + nonzeros);
        plans.add(new Plan.Sketched(sketch, false, cholesky));
      }
    }
    plans.add(new Plan.Qr());
    return plans;
  }

  /** Returns the cost of a solve with a new factor, in passes. */
  double passesOfFreshSolve() {
    double sketch =
        options.direct()
            ? Double.POSITIVE_INFINITY
            : costs.sketch(costs.bestRows(NONZEROS, true), NONZEROS, true);
    return Math.min(costs.direct(true), LASTING_WORTH * sketch) / costs.iteration();
  }
}
