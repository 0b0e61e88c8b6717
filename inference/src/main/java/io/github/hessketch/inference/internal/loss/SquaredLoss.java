package io.github.hessketch.inference.internal.loss;

/** (z − b)² / 2. */
public record SquaredLoss() implements SmoothLoss {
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
}
