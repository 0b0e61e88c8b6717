package io.github.hessketch.inference.internal.objective;

import io.github.hessketch.linalg.internal.kernel.Vectors;

/**
 * Coefficients, with what one pass found out about the loss there. Arrays are indexed by output.
 */
public final class EvaluatedPoint {
  public final double[][] x;

  /** The negative gradient of the loss, without the ridge. */
  final double[][] descent;

  final GradientSums sums;
  private final RowCurvatures curvatures;
  private final RowCurvatures anchor;

  EvaluatedPoint(double[][] x, GradientSums sums, RowCurvatures curvatures, RowCurvatures anchor) {
    this.x = x;
    this.sums = sums;
    this.curvatures = curvatures;
    this.anchor = anchor;
    descent = precise() ? Vectors.plus(sums.descent, 1, sums.descentLow) : sums.descent;
  }

  /** Returns whether the pass ran in twice the working precision. */
  public boolean precise() {
    return sums.descentLow.length > 0;
  }

  /** Returns the rows' weights in the Hessian here. */
  public RowCurvatures curvatures() {
    return curvatures;
  }

  /** Returns the weighted mean of those. */
  public double meanCurvature() {
    return curvatures.mean();
  }

  /** Returns the greatest of those, under a loss other than the squared one. */
  public double greatestCurvature() {
    return sums.greatestCurvature;
  }

  /** Returns how the rows have changed since they had these curvatures. */
  public Movement since(RowCurvatures earlier) {
    if (earlier.equals(curvatures) || curvatures.quadratic()) {
      return new Movement();
    }
    return earlier.equals(anchor) ? sums.movement : Movement.unknown();
  }

  /** Returns x less the anchor that it was evaluated against. */
  public double[] fromAnchor() {
    return anchor.x == null ? x[0] : Vectors.plus(x[0], -1, anchor.x);
  }

  /**
   * Returns whether every row's loss seems to fall or stay as x is multiplied, so that x separates.
   */
  public boolean separates() {
    return !sums.anyResists;
  }

  /** Returns whether some row's target is predicted with certainty. */
  public boolean hasCertainRows() {
    return sums.anySaturated
        || sums.leastEscaping <= RowCurvatures.CERTAIN * Math.min(1, curvatures.mean);
  }

  /** Returns whether some row was left out as saturated. */
  public boolean hasSaturatedRows() {
    return sums.anySaturated;
  }

  /** Returns whether some row is on a linear part of its loss. */
  public boolean hasLinearRows() {
    return sums.anyLinear;
  }

  /** Returns the distance from the predictions to the targets. */
  public double misfit(int output) {
    return Math.sqrt(curvatures.quadratic() ? 2 * sums.losses[output] : sums.squaredResiduals);
  }

  /** Returns the norm of the residuals, each taken to the Hessian's norm by the mean curvature. */
  public double residualNorm(int output) {
    return Math.sqrt(
        curvatures.quadratic()
            ? 2 * sums.losses[output]
            : sums.squaredDerivatives / curvatures.mean);
  }

  /**
   * Returns ‖ℓ'/√D‖ over the rows with a curvature D of their own, unless the link is a logarithm.
   */
  public double newtonResidualNorm() {
    return Math.sqrt(sums.squaredNewtonResiduals);
  }

  /** After a precise pass: the length of Ax, in the Hessian's norm, if no terms cancelled. */
  public double termNorm(int output) {
    return Math.sqrt(sums.squaredTerms[output]);
  }
}
