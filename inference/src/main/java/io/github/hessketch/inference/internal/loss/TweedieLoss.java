package io.github.hessketch.inference.internal.loss;

import io.github.hessketch.linalg.InvalidInputException;
import org.jspecify.annotations.Nullable;

/**
 * μ^(2−p)/(2−p) + b μ^(1−p)/(p−1) with μ = exp(z), for b ≥ 0 and a power 1 &lt; p &lt; 2. Both
 * terms are exponentials of z with rates below 1, so the third derivative is at most the second.
 */
public record TweedieLoss(double power) implements LogLinkLikelihood, LossKind.Parameterised {
  /**
   * Beyond this many amounts, a saddlepoint formula, whose error is their reciprocal, is as exact.
   */
  private static final double MANY_AMOUNTS = 1e7;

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

  /** In terms of log(μ/b), so that nothing large cancels. */
  @Override
  public double deviance(double prediction, double target) {
    if (target == 0) {
      return 2 * value(prediction, 0);
    }
    double miss = prediction - Math.log(target);
    return 2
        * Math.pow(target, 2 - power)
        * (Math.expm1((2 - power) * miss) / (2 - power)
            + Math.expm1((1 - power) * miss) / (power - 1));
  }

  @Override
  public boolean hasDispersion() {
    return true;
  }

  /**
   * The target is the sum of a Poisson number of gamma amounts, so its density is a series over
   * that number. The terms form a smooth bell, of which three points to a standard deviation give
   * the sum.
   */
  @Override
  public double logDensityAtMean(double target, double weight, double dispersion) {
    if (target == 0) {
      return 0;
    }
    double rate = Math.pow(target, 2 - power) * weight / (dispersion * (2 - power));
    if (rate > MANY_AMOUNTS) {
      return -(Math.log(2 * Math.PI * dispersion / weight) + power * Math.log(target)) / 2;
    }
    double stride = Math.max(1, Math.floor(Math.sqrt(rate * (power - 1)) / 3));
    // The largest term is at one of the two whole numbers around the rate.
    double low = Math.max(1, Math.floor(rate));
    double middle = logTerm(low, rate) > logTerm(low + 1, rate) ? low : low + 1;
    double peak = logTerm(middle, rate);
    double sum = 1;
    for (double step : new double[] {stride, -stride}) {
      double term = 1;
      for (double count = middle + step; count >= 1 && sum + term > sum; count += step) {
        term = Math.exp(logTerm(count, rate) - peak);
        sum += term;
      }
    }
    return peak + Math.log(stride * sum / target);
  }

  /** Returns the log of P(count amounts) times their sum's density, times the target. */
  private double logTerm(double count, double rate) {
    double shape = (2 - power) / (power - 1);
    return count * Math.log(rate)
        - rate
        - LogGamma.of(count + 1)
        + shape * (count * Math.log(rate * shape) - rate)
        - LogGamma.of(count * shape);
  }
}
