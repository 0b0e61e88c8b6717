package io.github.hessketch.inference.internal.preconditioner;

import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.linalg.internal.pass.GramPass;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * Foresees, from a sample of the rows, whether Cholesky would fail. A wrong guess costs time, never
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

  private final Objective objective;
  private final CostModel costs;
  private final int sampled;
  private final int stride;
  private @Nullable DMatrixRMaj gram;

  /** The sample's factor, once there is a sample; null if Cholesky fails on it. */
  private @Nullable HessianFactor factor;

  ConditionProbe(Objective objective, CostModel costs) {
    this.objective = objective;
    this.costs = costs;
    RowSource rows = objective.problem.rows;
    sampled = Math.max(2 * rows.columns(), GramPass.TILE_ROWS * 4);
    stride = (int) Math.max(1, rows.rows() / sampled);
  }

  /** Returns the sample's Gram matrix, or null if it is not worth making to save this cost. */
  private @Nullable DMatrixRMaj sample(double gramCost) {
    RowSource rows = objective.problem.rows;
    if (gram == null
        && !rows.sparse()
        && rows.randomAccess()
        && costs.gram(sampled) + costs.cholesky() <= WORTH * gramCost) {
      gram = GramPass.sampled(rows, stride, objective.threads);
      double safe = SAMPLING_LOSS * HessianSummary.SAFE_CONDITION;
      factor = HessianFactor.fromGram(gram, ridges(), safe, objective.threads);
    }
    return gram;
  }

  private double[] ridges() {
    return Vectors.times(1.0 / stride, objective.ridges);
  }

  /** Returns true if a Gram matrix in single precision should do; false also if it does not ask. */
  boolean allowsSingle() {
    return sample(costs.gramOfRows()) != null
        && factor != null
        && factor.condition() <= SAMPLING_LOSS * HessianSummary.SINGLE_CONDITION;
  }

  /** Returns true if a Gram matrix of this cost would be wasted; false also if it does not ask. */
  boolean foreseesFailure(double gramCost) {
    DMatrixRMaj gram = sample(gramCost);
    if (gram == null || factor != null) {
      return false;
    }
    double[] ridges = ridges();
    for (int j = 0; j < ridges.length; j++) {
      ridges[j] += SHIFT * gram.get(j, j);
    }
    HessianFactor shifted =
        HessianFactor.fromGram(gram, ridges, Double.POSITIVE_INFINITY, objective.threads);
    return shifted == null || weakInAllRows(shifted);
  }

  /**
   * A sample misses rarely filled columns and rare levels, and then looks singular. So one pass
   * tests its weakest direction on all rows.
   */
  private boolean weakInAllRows(HessianFactor sample) {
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
