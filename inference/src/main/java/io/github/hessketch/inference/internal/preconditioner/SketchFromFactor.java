package io.github.hessketch.inference.internal.preconditioner;

import io.github.hessketch.inference.internal.SolveOptions;
import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.models.SketchSize;
import io.github.hessketch.models.internal.BucketLoads;
import io.github.hessketch.models.internal.Embedding;
import io.github.hessketch.models.internal.RowLeverage;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Learns a sketch from one solve: its factor gives the rows' leverage, and that places them. */
public final class SketchFromFactor {
  /** A key of the metadata, present if the cost model expects no gain from the sketch. */
  public static final String DIRECT_IS_FASTER = "direct_is_faster";

  /** With fewer rows for each column, a problem of higher rank than this one defeats the sketch. */
  private static final int FEWEST_PER_COLUMN = 3;

  /** Solve time is flat near the best size, so sizes this far apart lose under a percent. */
  private static final double GROWTH = 1.15;

  private SketchFromFactor() {}

  static LearnedSketch learn(
      Preconditioner used,
      Objective objective,
      SolveOptions options,
      int steps,
      @Nullable SketchSize size) {
    RowSource rows = used.anchor.weigh(objective.problem.rows);
    double[] leverage =
        new RowLeverage(used.dense(), RowLeverage.PROBES, options.seed())
            .of(rows, options.threads());
    // No leverage is above 1, though a sketched factor can make it seem so.
    Arrays.setAll(leverage, i -> leverage[i] < 1 ? leverage[i] : 1);
    int d = objective.problem.original.columns();
    double[] rising = leverage.clone();
    Arrays.sort(rising);
    CostModel costs = CostModel.ofLater(objective, options.tolerance(), steps);
    int buckets = size == null ? fastestSize(rising, rows.columns(), costs) : size.resolve(d);
    Map<String, String> metadata = new HashMap<>();
    metadata.put("method", "placed");
    metadata.put("learned_from", "one solve");
    metadata.put("d", Integer.toString(d));
    metadata.put("loss", objective.problem.loss.name());
    metadata.put("ridge", Double.toString(Vectors.largest(objective.ridges)));
    metadata.put("seed", Long.toString(options.seed()));
    if (costs.direct(true) <= cost(rising, buckets, costs)) {
      metadata.put(DIRECT_IS_FASTER, "true");
    }
    return BucketLoads.place(leverage, buckets, options.seed()).withMetadata(metadata);
  }

  /** The sizes end at n/2, beyond which a sketch saves little of a direct solve's work. */
  private static int fastestSize(double[] rising, int columns, CostModel costs) {
    int best = Math.min(FEWEST_PER_COLUMN * columns, rising.length);
    double least = Double.POSITIVE_INFINITY;
    for (double m = best; m <= Math.min(rising.length / 2, Embedding.MOST_ROWS); m *= GROWTH) {
      double cost = cost(rising, (int) m, costs);
      if (cost < least) {
        least = cost;
        best = (int) m;
      }
    }
    return best;
  }

  private static double cost(double[] rising, int buckets, CostModel costs) {
    return costs.sketch(buckets, 1, true, BucketLoads.contraction(rising, buckets));
  }
}
