package io.github.hessketch.inference.internal.loss;

import io.github.hessketch.linalg.InvalidInputException;

/** r²/2 for r = z − b up to delta, and a straight line beyond. */
public record HuberLoss(double delta) implements SmoothLoss {
  public HuberLoss {
    if (!(delta > 0) || Double.isInfinite(delta)) {
      throw new InvalidInputException("Huber's delta must be positive and finite, but is " + delta);
    }
  }

  @Override
  public String name() {
    return "huber";
  }

  @Override
  public void expand(double prediction, double target, Expansion into) {
    double residual = prediction - target;
    if (Math.abs(residual) <= delta) {
      into.set(residual * residual / 2, residual, 1);
    } else {
      into.set(delta * (Math.abs(residual) - delta / 2), Math.copySign(delta, residual), 0);
    }
  }
}
