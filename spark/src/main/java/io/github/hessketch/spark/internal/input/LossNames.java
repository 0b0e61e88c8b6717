package io.github.hessketch.spark.internal.input;

import io.github.hessketch.inference.Loss;
import io.github.hessketch.inference.RowLoss;
import io.github.hessketch.linalg.InvalidInputException;
import java.util.Locale;

/** Reads the regressor's {@code loss} param. */
public final class LossNames {
  private LossNames() {}

  /** Returns a built-in loss, or an instance of a user's class. */
  public static RowLoss resolve(String name, double huberDelta) {
    return switch (name.toLowerCase(Locale.ROOT)) {
      case "squared" -> Loss.SQUARED;
      case "huber" -> RowLoss.huber(huberDelta);
      case "poisson" -> Loss.POISSON;
      case "gamma" -> Loss.GAMMA;
      case "logistic" ->
          throw new InvalidInputException("the logistic loss is SketchedLogisticRegression's");
      default -> {
        if (!name.contains(".")) {
          throw new InvalidInputException(
              "loss \""
                  + name
                  + "\" is not squared, huber, poisson or gamma, nor a RowLoss class with its package");
        }
        yield UserClasses.create(name, RowLoss.class, "loss");
      }
    };
  }
}
