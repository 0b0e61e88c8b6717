package io.github.hessketch.inference.internal.certificate;

import io.github.hessketch.inference.internal.objective.EvaluatedPoint;
import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.inference.internal.penalty.Penalty;
import io.github.hessketch.linalg.internal.kernel.Vectors;

/** Bounds how far the objective is above its minimum, under a penalty or a bounded set. */
final class Gap {
  /** The roundings of the terms in an objective or a gap add up to a few of their total's. */
  private static final double ROUNDING = 8 * Vectors.EPSILON;

  private Gap() {}

  /**
   * Returns the least of three bounds, in the caller's units: the way down to the loss's infimum;
   * the duality gap, which holds only without an intercept; and, by convexity, what the model's
   * step can gain plus the square of the bound on the error. Returns NaN if the penalty has no gap.
   */
  static double of(Objective objective, ModelStep step, double[] errorBounds) {
    if (objective.smooth()) {
      return Double.NaN;
    }
    double[][] x = step.from.x;
    Penalty penalty = objective.penalty;
    double[] headroom = objective.headroom(step.from);
    double[] dualGaps = penalty.gap(x, step.descent, headroom);
    double toInfimum = 0;
    double byDuality = 0;
    double byModel = 0;
    double rounding = 0;
    for (int c = 0; c < x.length; c++) {
      double gain =
          Vectors.dot(step.descent[c], step.step[c])
              + penalty.value(c, x[c])
              - penalty.value(c, step.next[c]);
      double terms = Math.abs(objective.value(step.from, c));
      for (int j = 0; j < x[c].length; j++) {
        terms += Math.abs(step.descent[c][j] * x[c][j]);
      }
      // Rounding x moves the predictions, and so the loss, in proportion to the residual.
      terms += step.preconditioner.factor.scaledNorm(x[c]) * step.from.residualNorm(c);
      toInfimum += objective.inCallersUnits(headroom[c], c);
      byDuality += objective.inCallersUnits(c < dualGaps.length ? dualGaps[c] : Double.NaN, c);
      byModel += objective.inCallersUnits(gain + errorBounds[c] * errorBounds[c], c);
      rounding += objective.inCallersUnits(ROUNDING * terms, c);
    }
    if (Double.isNaN(byDuality)) {
      return Double.NaN;
    }
    double least = byModel < toInfimum ? byModel : toInfimum;
    // The duality gap multiplies the gradient's rounding by the set's size, so a plain pass's is
    // not trusted near 0.
    least =
        objective.problem.free == 0 && !Double.isFinite(byModel)
            ? Math.min(least, byDuality)
            : least;
    return Math.max(0, least) + rounding;
  }

  /**
   * Returns whether a gap is absent, or no larger than a relative error of this size can explain.
   */
  static boolean small(Objective objective, EvaluatedPoint point, double gap, double error) {
    double scale = 0;
    for (int c = 0; c < point.x.length; c++) {
      double size = objective.problem.size(c);
      scale +=
          objective.inCallersUnits(
              size * size * point.meanCurvature() + objective.magnitude(point) / point.x.length, c);
    }
    return !(gap > Math.sqrt(Math.max(error, Vectors.EPSILON)) * scale);
  }
}
