package io.github.hessketch.inference.internal.loss;

import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.factor.Triangles;

/** r²/2 for r = z − b up to delta, and a straight line beyond. */
public record HuberLoss(double delta) implements SmoothLoss, LossKind.Parameterised {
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
      // A row within rounding of a kink may be on either side, so its curvature is not counted on.
      double margin = Triangles.CUTOFF * (Math.abs(prediction) + Math.abs(target));
      into.set(
          residual * residual / 2,
          residual,
          Math.abs(residual) <= delta - Math.min(margin, delta / 2) ? 1 : 0);
    } else {
      into.set(delta * (Math.abs(residual) - delta / 2), Math.copySign(delta, residual), 0);
    }
  }
}
