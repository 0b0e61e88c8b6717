package io.github.hessketch.inference;

import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.pass.GramPass;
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

  private final Objective objective;
  private final Settings settings;
  private final RowSource rows;

  Planner(Objective objective, Settings settings) {
    this.objective = objective;
    this.settings = settings;
    rows = objective.design.rows;
  }

  /**
   * Returns the plan for the user's sketch, with the size and seed that it leaves open filled in.
   */
  Plan named(Sketch sketch) {
    if (!(sketch instanceof RandomSketch random)) {
      return new Plan.Sketched(sketch, true, true);
    }
    RandomSketch seeded = random.withSeed(random.seed().orElse(settings.seed()));
    int d = objective.design.original.columns();
    if (random.size().isPresent()) {
      return new Plan.Sketched(
          seeded.withRows(SketchSize.rows(random.size().get().resolve(d))), true, true);
    }
    int work = random.embedding(rows.rows(), d, 0).workPerEntry();
    boolean cholesky = small() || seemsWellConditioned();
    int m =
        work >= d && work > 16
            ? 6 * d
            : new CostModel(objective, settings.tolerance()).bestRows(work, cholesky);
    return new Plan.Sketched(seeded.withRows(SketchSize.rows(m)), true, cholesky);
  }

  /** Returns the plans that need no word from the user. */
  List<Plan> automatic() {
    if (small()) {
      return List.of(new Plan.Gram(), new Plan.Qr());
    }
    boolean cholesky = seemsWellConditioned();
    CostModel costs = new CostModel(objective, settings.tolerance());
    List<Plan> plans = new ArrayList<>();
    // Rows with high leverage are common in sparse matrices, and one nonzero lets them collide.
    int nonzeros = rows.sparse() ? 2 : 1;
    double sketchCost = costs.sketch(costs.bestRows(nonzeros, cholesky), nonzeros, cholesky);
    if (cholesky && (settings.direct() || costs.gram() <= sketchCost)) {
      plans.add(new Plan.Gram());
      cholesky = false;
    }
    for (int s : settings.direct() ? new int[0] : new int[] {nonzeros, 8}) {
      int m = costs.bestRows(s, cholesky);
      if (costs.sketch(m, s, cholesky) < costs.qr()) {
        RandomSketch sketch = s == 1 ? RandomSketch.countSketch() : RandomSketch.sjlt(s);
        plans.add(
            new Plan.Sketched(
                sketch.withRows(SketchSize.rows(m)).withSeed(~settings.seed() + s),
                false,
                cholesky));
      }
    }
    plans.add(new Plan.Qr());
    return plans;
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
    DMatrixRMaj gram = GramPass.sampled(rows, (int) Math.min(stride, 1 << 20), settings.threads());
    double ridge = objective.ridge / stride;
    return Curvature.cholesky(gram, d, ridge, objective.design.free, 3 * Curvature.SAFE_CONDITION)
        != null;
  }
}
