package io.github.hessketch.inference.internal.loss;

/** A likelihood whose prediction is the logarithm of the mean. */
public interface LogLinkLikelihood extends Likelihood {
  @Override
  default double mean(double prediction) {
    return Math.exp(prediction);
  }

  @Override
  default boolean logarithmic() {
    return true;
  }
}
