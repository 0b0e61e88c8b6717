package io.github.hessketch.inference;

import io.github.hessketch.inference.internal.loss.HuberLoss;
import io.github.hessketch.inference.internal.loss.TweedieLoss;
import java.io.Serializable;

/**
 * The loss of one row, as a convex function of its prediction z and its target b. A problem sums it
 * over the rows. {@link Loss} has the usual ones; implement this for your own.
 *
 * <p>The methods must agree with each other, keep no state, and be safe to call from many threads.
 * A solve throws {@code InvalidInputException} if one returns NaN or a negative curvature.
 */
public interface RowLoss extends Serializable {
  /** Returns the loss. It may be infinite where it overflows. */
  double value(double prediction, double target);

  /** Returns its derivative by the prediction. */
  double derivative(double prediction, double target);

  /** Returns the second derivative: the row's entry of D in the Hessian A'DA. */
  double curvature(double prediction, double target);

  /**
   * Returns the expected target, which is what {@code predict} gives; by default the prediction.
   */
  default double mean(double prediction) {
    return prediction;
  }

  /** Returns the name to use in messages and files. */
  default String name() {
    return getClass().getName();
  }

  /** Returns Huber's loss of r = z − b: r²/2 where |r| ≤ delta, else delta(|r| − delta/2). */
  static RowLoss huber(double delta) {
    return new HuberLoss(delta);
  }

  /**
   * Returns the Tweedie loss with a log link, for amounts b ≥ 0 of which many may be 0, such as the
   * cost of a policy's claims. With μ = exp(z) it is μ^(2−p)/(2−p) + b μ^(1−p)/(p−1).
   *
   * @param power p, between 1 and 2: the variance of b is taken to grow as μ^p
   */
  static RowLoss tweedie(double power) {
    return new TweedieLoss(power);
  }
}
