package io.github.hessketch.inference.internal.loss;

/**
 * A loss that is the negative log-likelihood of a generalised linear model. A row of weight w has
 * the variance φV(μ)/w, for a dispersion φ. Its log-likelihood is {@link #logDensityAtMean} less w
 * times its {@link #deviance} over 2φ.
 */
public interface Likelihood extends SmoothLoss {
  /** Returns whether the distribution has a dispersion to estimate. If not, φ is 1. */
  boolean hasDispersion();

  /** Returns the log-likelihood of a row whose mean equals its target. */
  double logDensityAtMean(double target, double weight, double dispersion);

  /** Returns the expected curvature, which is Fisher's information for φ = 1. */
  default double information(double prediction) {
    // The curvature is linear in the target.
    return curvature(prediction, mean(prediction));
  }
}
