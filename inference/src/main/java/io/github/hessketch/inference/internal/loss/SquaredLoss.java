package io.github.hessketch.inference.internal.loss;

/** (z − b)² / 2. */
public record SquaredLoss() implements Likelihood {
  @Override
  public String name() {
    return "squared";
  }

  @Override
  public void expand(double prediction, double target, Expansion into) {
    double residual = prediction - target;
    into.set(residual * residual / 2, residual, 1);
  }

  @Override
  public boolean quadratic() {
    return true;
  }

  @Override
  public boolean hasDispersion() {
    return true;
  }

  @Override
  public double logDensityAtMean(double target, double weight, double dispersion) {
    return -Math.log(2 * Math.PI * dispersion / weight) / 2;
  }
}
