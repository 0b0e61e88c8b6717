package io.github.hessketch.inference.internal.loss;

import org.jspecify.annotations.Nullable;

/** exp(z) − bz, for b ≥ 0. */
public record PoissonLoss() implements LogLinkLikelihood {
  @Override
  public String name() {
    return "poisson";
  }

  @Override
  public void expand(double prediction, double target, Expansion into) {
    double rate = Math.exp(prediction);
    into.set(rate - target * prediction, rate - target, rate);
  }

  @Override
  public @Nullable String fault(double target) {
    return target < 0 ? " is negative; the Poisson loss needs counts" : null;
  }

  /** A tenth of a count, or of the mean if that is less, keeps the logarithm of 0 finite. */
  @Override
  public double start(double target, double meanTarget) {
    return meanTarget > 0 ? Math.log(target + 0.1 * Math.min(1, meanTarget)) : 0;
  }

  @Override
  public double infimum(double target) {
    return target > 0 ? target - target * Math.log(target) : 0;
  }

  @Override
  public int escape(double target) {
    return target == 0 ? -1 : 0;
  }

  /** In terms of log(μ/b), so that nothing large cancels. */
  @Override
  public double deviance(double prediction, double target) {
    double miss = prediction - Math.log(target);
    return target == 0 ? 2 * Math.exp(prediction) : 2 * target * (Math.expm1(miss) - miss);
  }

  @Override
  public boolean hasDispersion() {
    return false;
  }

  @Override
  public double logDensityAtMean(double target, double weight, double dispersion) {
    return target == 0 ? 0 : -weight * (infimum(target) + LogGamma.of(target + 1));
  }
}
