package io.github.hessketch.inference.internal.certificate;

import io.github.hessketch.inference.internal.objective.HessianProducts;
import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.inference.internal.objective.RowCurvatures;
import io.github.hessketch.inference.internal.preconditioner.Probes;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.factor.Factor;
import io.github.hessketch.linalg.internal.kernel.Vectors;

/**
 * Looks for a direction that has hardly any curvature but what the model lends to straight rows.
 * The certificate bounds the slope along it, and so the objective, but not the distance.
 */
final class Flatness {
  /** Each step of the power method magnifies such a direction about 10,000-fold. */
  private static final int STEPS = 2;

  /** The bound's factors of safety cover this much of a curvature that is not there. */
  private static final double MOST_LENT = 0.2;

  private Flatness() {}

  static boolean found(Objective objective, ModelStep step) {
    Factor factor = step.preconditioner.factor;
    RowCurvatures curvatures = step.from.curvatures();
    RowSource straight = curvatures.straightPart(objective.problem.rows);
    double[] image = Probes.normal(factor.rank());
    double[][] direction = new double[1][];
    double lent = 0;
    for (int pass = 0; pass < STEPS; pass++) {
      double length = Vectors.norm(image);
      if (length == 0) {
        return false;
      }
      direction[0] = factor.unwhiten(Vectors.times(1 / length, image));
      objective.log.countPasses(1);
      HessianProducts products =
          HessianProducts.of(straight, new double[0], direction, objective.threads);
      image = factor.whiten(products.images[0]);
      lent = products.energies[0];
    }
    RowSource all = curvatures.weigh(objective.problem.rows);
    return lent > MOST_LENT * objective.hessianTimes(all, direction).energies[0];
  }
}
