package io.github.hessketch.inference.internal.loss;

import org.jspecify.annotations.Nullable;

/** z + b exp(−z), for b &gt; 0. */
public record GammaLoss() implements LogLinkLikelihood {
  @Override
  public String name() {
    return "gamma";
  }

  @Override
  public void expand(double prediction, double target, Expansion into) {
    double ratio = target * Math.exp(-prediction);
    into.set(prediction + ratio, 1 - ratio, ratio);
  }

  @Override
  public @Nullable String fault(double target) {
    return target > 0 ? null : " is not positive; the gamma loss needs amounts above 0";
  }

  @Override
  public double start(double target, double meanTarget) {
    return Math.log(target);
  }

  @Override
  public double infimum(double target) {
    return Math.log(target) + 1;
  }

  /** In terms of log(μ/b), so that nothing large cancels. */
  @Override
  public double deviance(double prediction, double target) {
    double miss = prediction - Math.log(target);
    return 2 * (Math.expm1(-miss) + miss);
  }

  @Override
  public boolean hasDispersion() {
    return true;
  }

  @Override
  public double logDensityAtMean(double target, double weight, double dispersion) {
    double shape = weight / dispersion;
    return shape * Math.log(shape) - shape - LogGamma.of(shape) - Math.log(target);
  }
}
