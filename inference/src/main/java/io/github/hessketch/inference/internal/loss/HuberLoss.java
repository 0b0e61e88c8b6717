package io.github.hessketch.inference.internal.loss;

import io.github.hessketch.linalg.InvalidInputException;

/** r²/2 for r = z − b up to delta, and a straight line beyond. */
public record HuberLoss(double delta) implements SmoothLoss, LossKind.Parameterised {
  /**
   * A row this close to a kink, some hundred roundings, may leave; its curvature is not counted on.
   */
  private static final double KINK = 1e-13;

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
  public double parameter() {
    return delta;
  }

  @Override
  public void expand(double prediction, double target, Expansion into) {
    double residual = prediction - target;
    if (Math.abs(residual) <= delta) {
      double margin = KINK * (Math.abs(prediction) + Math.abs(target));
      into.set(
          residual * residual / 2,
          residual,
          Math.abs(residual) <= delta - Math.min(margin, delta / 2) ? 1 : 0);
    } else {
      into.set(delta * (Math.abs(residual) - delta / 2), Math.copySign(delta, residual), 0);
    }
  }
}
