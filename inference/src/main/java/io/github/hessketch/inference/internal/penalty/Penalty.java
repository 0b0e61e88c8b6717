package io.github.hessketch.inference.internal.penalty;

import io.github.hessketch.linalg.internal.factor.HessianFactor;

/**
 * The part of an objective that is not smooth: a constraint, a penalty, or nothing. Coefficients
 * are one array for each output. An intercept comes first in each, and is always left alone.
 */
public interface Penalty {
  /** Prepares to minimise quadratic models with the Hessian R'R. */
  Subproblem subproblem(HessianFactor factor);

  /** Returns the penalty on one output's coefficients, which satisfy the constraint. */
  default double value(int output, double[] x) {
    return 0;
  }

  /** Returns x if it satisfies the constraint, else a point near it that does. */
  double[][] feasible(double[][] x);

  /** Returns whether x can move along a direction for ever at no cost. */
  boolean allowsRay(double[] direction);

  /**
   * Bounds how far the objective at x is above its minimum, by duality, in shares that add up over
   * the outputs. Returns NaN where there is no such bound.
   *
   * @param descent the negative gradient of the smooth part
   * @param headroom how far each output's objective is above a lower bound of its loss
   */
  double[] gap(double[][] x, double[][] descent, double[] headroom);
}
