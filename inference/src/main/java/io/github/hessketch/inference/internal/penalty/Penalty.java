package io.github.hessketch.inference.internal.penalty;

import io.github.hessketch.inference.internal.terms.SeparableTerms;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * The part of an objective that is not smooth: a constraint, a penalty, or nothing. Coefficients
 * are one array for each output. An intercept comes first in each, and is always left alone.
 */
public interface Penalty {
  /** Prepares to minimise quadratic models with the Hessian R'R. */
  Subproblem subproblem(HessianFactor factor);

  /**
   * As above, but takes over what an earlier subproblem, of any penalty, has worked out about the
   * same factor. That one must not be used again.
   */
  default Subproblem subproblem(HessianFactor factor, @Nullable Subproblem earlier) {
    return subproblem(factor);
  }

  /** Returns the penalty on one output's coefficients, which satisfy the constraint. */
  default double value(int output, double[] x) {
    return 0;
  }

  /** Returns x if it satisfies the constraint, else a point near it that does. 0 may not. */
  double[][] feasible(double[][] x);

  /** Returns a direction without the parts along which x cannot move for ever at no cost. */
  double[] ray(double[] direction);

  /**
   * Bounds how far the objective at x is above its minimum, by duality, in shares that add up over
   * the outputs. It takes the intercept's gradient for 0. Returns NaN where there is no such bound.
   *
   * @param descent the negative gradient of the smooth part
   * @param headroom how far each output's objective is above a lower bound of its loss
   */
  double[] gap(double[][] x, double[][] descent, double[] headroom);

  /** Returns the terms on one output's coordinates if each stands alone, else null. */
  default @Nullable SeparableTerms separable(int output, int coordinates) {
    return null;
  }

  /** A penalty under which most coordinates can be exactly 0, so that a working set serves. */
  interface Sparse extends Penalty {
    /** Returns whether 0 is a kink or a bound for at least half of the coordinates. */
    boolean canStayAtZero(int coordinates);

    /** Returns whether any value of the second coordinate can move to the first at no cost. */
    boolean merges(int first, int second);

    /** Returns a feasible x with few entries other than 0. */
    double[][] sparsest(int coordinates);

    /** Returns the penalty on some coordinates, in rising order, while the others are 0. */
    Penalty select(int[] coordinates);

    /**
     * Bounds how fast the objective could fall if a coordinate outside the working set left 0. It
     * holds at the optimum of the working coordinates, if the gradient there is within the margins
     * of this one.
     */
    double[] excess(int output, double[] descent, double[] margins, BitSet working);
  }
}
