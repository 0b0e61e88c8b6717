package io.github.hessketch.inference.internal.preconditioner;

import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.linalg.internal.pass.GramPass;

/**
 * Tests a Cholesky factor whose smallest pivots may be the Gram matrix's rounding. Refinement with
 * a sound factor removes any error quickly; along a direction that A does not have, it stays.
 */
final class GramCheck {
  private static final int MOST_PASSES = 3;
  private static final double WIPED_OUT = 1e-4;

  private GramCheck() {}

  /** Costs no pass where a factor in double precision is far enough from rounding. */
  static boolean passes(HessianFactor factor, boolean single, RowSource rows, Objective objective) {
    // A sum of many equal terms rounds with a bias, so very long ones are trusted less.
    double terms = rows.rows() / 4.0 / (rows.sparse() ? 1 : GramPass.TILE_ROWS);
    if (!single
        && factor.condition()
            <= Math.min(HessianSummary.SAFE_CONDITION, 2 / Math.sqrt(terms * Vectors.EPSILON))) {
      return true;
    }
    double[] error = Probes.normal(factor.rank());
    for (int pass = 0; pass < MOST_PASSES && Vectors.norm(error) > WIPED_OUT; pass++) {
      double[] image =
          objective.hessianTimes(rows, new double[][] {factor.unwhiten(error)}).images[0];
      Vectors.axpy(-1, factor.whiten(image), error);
    }
    return Vectors.norm(error) <= WIPED_OUT;
  }
}
