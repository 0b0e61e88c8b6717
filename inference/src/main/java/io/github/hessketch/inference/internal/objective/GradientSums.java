package io.github.hessketch.inference.internal.objective;

import io.github.hessketch.linalg.internal.kernel.Compensated;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.io.Serializable;

/** What a gradient pass sums, with the rows' weights. Arrays are indexed by output. */
final class GradientSums implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The negative gradient of the loss. */
  final double[][] descent;

  /** In a precise pass, what rounding has left out of the descent; else empty. */
  final double[][] descentLow;

  final double[] losses;

  /** In a precise pass, Σ (aᵢⱼ xⱼ)², weighted as the Hessian is. */
  final double[] squaredTerms;

  // The squared loss leaves the rest unset.
  final Movement movement = new Movement();
  double absoluteLosses;
  double squaredResiduals;
  double squaredDerivatives;
  double squaredNewtonResiduals;
  double curvatures;
  double greatestCurvature;

  /** The least derivative, other than 0, of a row whose loss falls for ever. */
  double leastEscaping = Double.POSITIVE_INFINITY;

  boolean anyResists;
  boolean anySaturated;
  boolean anyLinear;

  GradientSums(double[][] descent, double[] losses, boolean precise) {
    this.descent = descent;
    this.losses = losses;
    descentLow = new double[precise ? descent.length : 0][descent[0].length];
    squaredTerms = new double[descent.length];
  }

  void add(GradientSums other) {
    for (int c = 0; c < descent.length; c++) {
      if (descentLow.length == 0) {
        Vectors.axpy(1, other.descent[c], descent[c]);
      }
      for (int j = 0; descentLow.length > 0 && j < descent[c].length; j++) {
        Compensated.addProduct(
            1, other.descent[c][j], other.descentLow[c][j], descent[c], descentLow[c], j);
      }
    }
    Vectors.axpy(1, other.losses, losses);
    Vectors.axpy(1, other.squaredTerms, squaredTerms);
    movement.add(other.movement);
    absoluteLosses += other.absoluteLosses;
    squaredDerivatives += other.squaredDerivatives;
    squaredNewtonResiduals += other.squaredNewtonResiduals;
    curvatures += other.curvatures;
    greatestCurvature = Math.max(greatestCurvature, other.greatestCurvature);
    leastEscaping = Math.min(leastEscaping, other.leastEscaping);
    anyResists |= other.anyResists;
    anySaturated |= other.anySaturated;
    anyLinear |= other.anyLinear;
    squaredResiduals += other.squaredResiduals;
  }
}
