package io.github.hessketch.spark.internal.input;

import io.github.hessketch.inference.RowLoss;
import io.github.hessketch.inference.internal.loss.LossKind;
import io.github.hessketch.linalg.InvalidInputException;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import org.apache.spark.ml.param.Params;

/** Reads the regressor's {@code loss} param. */
public final class LossNames {
  private LossNames() {}

  /**
   * Returns a built-in loss with its parameter from the params, or an instance of a user's class.
   */
  public static RowLoss resolve(String name, Params params) {
    LossKind kind = LossKind.named(name.toLowerCase(Locale.ROOT)).orElse(null);
    if (kind == LossKind.LOGISTIC) {
      throw new InvalidInputException("the logistic loss is SketchedLogisticRegression's");
    }
    if (kind != null) {
      return kind.create(parameter -> ParamKeys.number(params, parameter.key()));
    }
    if (!name.contains(".")) {
      List<String> known =
          EnumSet.complementOf(EnumSet.of(LossKind.LOGISTIC)).stream().map(LossKind::word).toList();
      throw new InvalidInputException(
          "loss \""
              + name
              + "\" is not "
              + String.join(", ", known)
              + ", nor a RowLoss class with its package");
    }
    return UserClasses.create(name, RowLoss.class, "loss");
  }
}
