package io.github.hessketch.inference.internal.loss;

import io.github.hessketch.linalg.InvalidInputException;
import org.jspecify.annotations.Nullable;

/**
 * μ^(2−p)/(2−p) + b μ^(1−p)/(p−1) with μ = exp(z), for b ≥ 0 and a power 1 &lt; p &lt; 2. Both
 * terms are exponentials of z with rates below 1, so the third derivative is at most the second.
 */
public record TweedieLoss(double power) implements SmoothLoss, LossKind.Parameterised {
  public TweedieLoss {
    if (!(power > 1 && power < 2)) {
      throw new InvalidInputException(
          "the Tweedie power must lie between 1 and 2, but is "
              + power
              + "; the Poisson loss has the power 1, and the gamma loss 2");
    }
  }

  @Override
  public String name() {
    return "tweedie";
  }

  @Override
  public double parameter() {
    return power;
  }

  @Override
  public void expand(double prediction, double target, Expansion into) {
    double rising = Math.exp((2 - power) * prediction);
    double falling = target == 0 ? 0 : target * Math.exp((1 - power) * prediction);
    into.set(
        rising / (2 - power) + falling / (power - 1),
        rising - falling,
        (2 - power) * rising + (power - 1) * falling);
  }

  @Override
  public double mean(double prediction) {
    return Math.exp(prediction);
  }

  @Override
  public boolean logarithmic() {
    return true;
  }

  @Override
  public @Nullable String fault(double target) {
    return target < 0 ? " is negative; the Tweedie loss needs amounts of 0 or more" : null;
  }

  /** Half way to the mean, since most targets are often 0 and the rest far above it. */
  @Override
  public double start(double target, double meanTarget) {
    return meanTarget > 0 ? Math.log((target + meanTarget) / 2) : 0;
  }

  @Override
  public double infimum(double target) {
    return Math.pow(target, 2 - power) / ((2 - power) * (power - 1));
  }

  @Override
  public int escape(double target) {
    return target == 0 ? -1 : 0;
  }
}
