package io.github.hessketch.inference.internal.loss;

import io.github.hessketch.inference.RowLoss;
import io.github.hessketch.linalg.InvalidInputException;
import java.util.Locale;

/** A caller's loss, with its results checked. Nothing is known about it but that it is convex. */
public record UserLoss(RowLoss loss) implements SmoothLoss {
  @Override
  public String name() {
    return loss.name();
  }

  @Override
  public void expand(double prediction, double target, Expansion into) {
    double value =
        Double.isFinite(prediction) ? loss.value(prediction, target) : Double.POSITIVE_INFINITY;
    if (value == Double.POSITIVE_INFINITY) {
      into.set(value, 0, 0); // the line search turns back from here
      return;
    }
    into.set(value, loss.derivative(prediction, target), loss.curvature(prediction, target));
    if (Double.isNaN(value) || Double.isNaN(into.derivative) || !(into.curvature >= 0)) {
      throw new InvalidInputException(
          String.format(
              Locale.ROOT,
              "the loss %s has value %s, derivative %s and curvature %s at prediction %s and target %s;"
                  + " none may be NaN, and the curvature must not be negative",
              name(),
              value,
              into.derivative,
              into.curvature,
              prediction,
              target));
    }
  }

  @Override
  public double mean(double prediction) {
    return loss.mean(prediction);
  }

  /** The target need not be in the units of the prediction. */
  @Override
  public double start(double target, double meanTarget) {
    return 0;
  }

  @Override
  public double infimum(double target) {
    return Double.NEGATIVE_INFINITY;
  }
}
