package io.github.hessketch.inference.sweep;

import io.github.hessketch.inference.ConvexSet;
import io.github.hessketch.inference.RowLoss;
import java.util.Arrays;

/** A loss and two sets as a user would write them. */
final class OwnParts {
  private OwnParts() {}

  /** δ² (√(1 + r²/δ²) − 1). */
  private record PseudoHuber(double delta) implements RowLoss {
    @Override
    public double value(double prediction, double target) {
      double residual = prediction - target;
      return residual * residual / (1 + stretch(residual));
    }

    @Override
    public double derivative(double prediction, double target) {
      return (prediction - target) / stretch(prediction - target);
    }

    @Override
    public double curvature(double prediction, double target) {
      return Math.pow(stretch(prediction - target), -3);
    }

    private double stretch(double residual) {
      return Math.hypot(1, residual / delta);
    }
  }

  static RowLoss pseudoHuber(double delta) {
    return new PseudoHuber(delta);
  }

  static ConvexSet ball(double radius) {
    return x -> {
      double shrink = Math.min(1, radius / Arrays.stream(x).reduce(0, Math::hypot));
      return Dice.vector(x.length, j -> shrink * x[j]);
    };
  }

  static ConvexSet box(double[] lower, double[] upper) {
    return x -> Dice.vector(x.length, j -> Math.max(lower[j], Math.min(upper[j], x[j])));
  }
}
