package io.github.hessketch.inference.internal.loss;

import io.github.hessketch.inference.RowLoss;
import org.jspecify.annotations.Nullable;

/** All that the solver knows about a loss. The defaults hold for any convex one. */
public interface SmoothLoss extends RowLoss {
  /** Computes the loss and both derivatives at once, as they share their costly terms. */
  void expand(double prediction, double target, Expansion into);

  @Override
  default double value(double prediction, double target) {
    return expansion(prediction, target).value;
  }

  @Override
  default double derivative(double prediction, double target) {
    return expansion(prediction, target).derivative;
  }

  @Override
  default double curvature(double prediction, double target) {
    return expansion(prediction, target).curvature;
  }

  private Expansion expansion(double prediction, double target) {
    Expansion expansion = new Expansion();
    expand(prediction, target, expansion);
    return expansion;
  }

  /** Returns whether this is (z − b)² / 2, whose Hessian is the same everywhere. */
  default boolean quadratic() {
    return false;
  }

  /** Returns whether predictions are logarithms, so that their errors have no units. */
  default boolean logarithmic() {
    return false;
  }

  /** Returns what is wrong with a finite target, or null. */
  default @Nullable String fault(double target) {
    return null;
  }

  /** Throws if targets that are each valid do not go together. */
  default void checkTogether(double lowest, double leastMagnitude) {}

  /**
   * Returns a prediction that suits this target, given the mean of all. Fitting these starts a
   * solve.
   */
  default double start(double target, double meanTarget) {
    return target;
  }

  /** Returns a lower bound of the loss. */
  default double infimum(double target) {
    return 0;
  }

  /** Returns the loss of a perfect prediction, where that is known, and else 0. */
  default double saturated(double target) {
    return Double.isFinite(infimum(target)) ? infimum(target) : 0;
  }

  /** Returns twice the loss's excess over {@link #saturated}. */
  default double deviance(double prediction, double target) {
    return 2 * (value(prediction, target) - saturated(target));
  }

  /**
   * Returns 1 if the loss falls for ever as the prediction grows, −1 if as it falls, and else 0.
   * Data is separable if some direction moves rows in these ways alone.
   */
  default int escape(double target) {
    return 0;
  }

  /** Returns the share of its curvature that a row may lose if its prediction moves this far. */
  default double drift(double prediction, double target, double distance) {
    if (logarithmic()) {
      return distance; // the third derivative is at most the second
    }
    double here = curvature(prediction, target);
    double there =
        Math.min(
            curvature(prediction - distance, target), curvature(prediction + distance, target));
    return there < here ? 1 - there / here : 0;
  }
}
