package io.github.hessketch.inference.internal.preconditioner;

import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.linalg.internal.pass.GramPass;
import org.ejml.data.DMatrixRMaj;

/**
 * Foresees, from a sample of the rows, that Cholesky would fail. A wrong guess costs time, never
 * accuracy.
 */
final class ConditionProbe {
  /**
   * Few problems are that ill-conditioned, so a probe may cost this share of what it would save.
   */
  private static final double WORTH = 1.0 / 16;

  /** A sample of 2d rows has up to this many times the condition number of all rows. */
  private static final double SAMPLING_LOSS = 3;

  /** This share of the diagonal is above a Gram matrix's rounding, so Cholesky succeeds with it. */
  private static final double SHIFT = 1e-13;

  private ConditionProbe() {}

  /** Returns true if a Gram matrix of this cost would be wasted; false also if it does not ask. */
  static boolean foreseesFailure(Objective objective, CostModel costs, double gramCost) {
    RowSource rows = objective.problem.rows;
    int sampled = Math.max(2 * rows.columns(), GramPass.TILE_ROWS * 4);
    if (rows.sparse()
        || !rows.randomAccess()
        || costs.gram(sampled) + costs.cholesky() > WORTH * gramCost) {
      return false;
    }
    int stride = (int) Math.max(1, rows.rows() / sampled);
    DMatrixRMaj gram = GramPass.sampled(rows, stride, objective.threads);
    double[] ridges = Vectors.times(1.0 / stride, objective.ridges);
    double safe = SAMPLING_LOSS * HessianSummary.SAFE_CONDITION;
    if (HessianFactor.fromGram(gram, ridges, safe, objective.threads) != null) {
      return false;
    }
    for (int j = 0; j < ridges.length; j++) {
      ridges[j] += SHIFT * gram.get(j, j);
    }
    HessianFactor shifted =
        HessianFactor.fromGram(gram, ridges, Double.POSITIVE_INFINITY, objective.threads);
    return shifted == null || weakInAllRows(shifted, stride, objective);
  }

  /**
   * A sample misses rarely filled columns and rare levels, and then looks singular. So one pass
   * tests its weakest direction on all rows.
   */
  private static boolean weakInAllRows(HessianFactor sample, int stride, Objective objective) {
    double[] weak = sample.unwhiten(Probes.normal(sample.rank()));
    for (int j = 0; j < weak.length; j++) {
      weak[j] *= sample.scale(j) * sample.scale(j);
    }
    weak = sample.solve(weak);
    double[] image =
        objective.hessianTimes(objective.problem.rows, new double[][] {weak}).images[0];
    double size = sample.scaledNorm(weak);
    return Vectors.dot(weak, image) <= 10 * SHIFT * stride * size * size;
  }
}
