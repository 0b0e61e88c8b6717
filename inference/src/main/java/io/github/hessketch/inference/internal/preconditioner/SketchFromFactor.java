package io.github.hessketch.inference.internal.preconditioner;

import io.github.hessketch.inference.internal.SolveOptions;
import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.models.SketchSize;
import io.github.hessketch.models.internal.BucketLoads;
import io.github.hessketch.models.internal.Embedding;
import io.github.hessketch.models.internal.RowLeverage;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Learns a sketch from one solve: its factor gives the rows' leverage, and that places them. */
final class SketchFromFactor {
  /** With fewer rows for each column, a problem of higher rank than this one defeats the sketch. */
  private static final int FEWEST_PER_COLUMN = 3;

  /** Solve time is flat near the best size, so sizes this far apart lose under a percent. */
  private static final double GROWTH = 1.15;

  private SketchFromFactor() {}

  static LearnedSketch learn(
      Preconditioner used, Objective objective, SolveOptions options, @Nullable SketchSize size) {
    RowSource rows = used.anchor.weigh(objective.problem.rows);
    double[] leverage =
        new RowLeverage(used.factor, RowLeverage.PROBES, options.seed())
            .of(rows, options.threads());
    // No leverage is above 1, though a sketched factor can make it seem so.
    Arrays.setAll(leverage, i -> leverage[i] < 1 ? leverage[i] : 1);
    int d = objective.problem.original.columns();
    int buckets =
        size == null
            ? fastestSize(leverage, rows.columns(), new CostModel(objective, options.tolerance()))
            : size.resolve(d);
    return BucketLoads.place(leverage, buckets, options.seed())
        .withMetadata(
            Map.of(
                "method", "placed",
                "learned_from", "one solve",
                "d", Integer.toString(d),
                "loss", objective.problem.loss.name(),
                "ridge", Double.toString(Arrays.stream(objective.ridges).max().orElse(0)),
                "seed", Long.toString(options.seed())));
  }

  /** The sizes end at n/2, beyond which a sketch saves little of a direct solve's work. */
  private static int fastestSize(double[] leverage, int columns, CostModel costs) {
    double[] rising = leverage.clone();
    Arrays.sort(rising);
    int best = Math.min(FEWEST_PER_COLUMN * columns, rising.length);
    double least = Double.POSITIVE_INFINITY;
    for (double m = best; m <= Math.min(rising.length / 2, Embedding.MOST_ROWS); m *= GROWTH) {
      double cost = costs.sketch((int) m, 1, true, BucketLoads.contraction(rising, (int) m));
      if (cost < least) {
        least = cost;
        best = (int) m;
      }
    }
    return best;
  }
}
