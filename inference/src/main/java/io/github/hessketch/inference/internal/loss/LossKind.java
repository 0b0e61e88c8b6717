package io.github.hessketch.inference.internal.loss;

import io.github.hessketch.inference.Loss;
import io.github.hessketch.inference.RowLoss;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/**
 * The built-in losses, with their names and parameters. The command line, Spark, the model file and
 * a sketch's metadata all make and describe a loss through this.
 */
public enum LossKind {
  SQUARED,
  HUBER,
  LOGISTIC,
  POISSON,
  GAMMA,
  TWEEDIE;

  /**
   * The number that some losses need.
   *
   * @param key its name in JSON, as in "huber_delta"
   * @param standard its value where none is given
   */
  public record Parameter(String key, double standard) {
    /** Returns its name on a command line, as in "--huber-delta". */
    public String option() {
      return "--" + key.replace('_', '-');
    }
  }

  /** Returns its name in options and files. */
  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  /**
   * Returns whether the expected target is exp(z), so that an offset of log t multiplies it by t.
   */
  public boolean hasLogLink() {
    return this == POISSON || this == GAMMA || this == TWEEDIE;
  }

  /** Returns its parameter, if it has one. */
  public Optional<Parameter> parameter() {
    return switch (this) {
      case HUBER -> Optional.of(new Parameter("huber_delta", 1));
      case TWEEDIE -> Optional.of(new Parameter("tweedie_power", 1.5));
      case SQUARED, LOGISTIC, POISSON, GAMMA -> Optional.empty();
    };
  }

  /** Makes the loss, asking for the value of its parameter if it has one. */
  public RowLoss create(ToDoubleFunction<Parameter> values) {
    return switch (this) {
      case HUBER -> new HuberLoss(values.applyAsDouble(parameter().orElseThrow()));
      case TWEEDIE -> new TweedieLoss(values.applyAsDouble(parameter().orElseThrow()));
      case SQUARED, LOGISTIC, POISSON, GAMMA -> Loss.valueOf(name());
    };
  }

  /** Returns the kind with this {@link #word}. */
  public static Optional<LossKind> named(String word) {
    return Arrays.stream(values()).filter(kind -> kind.word().equals(word)).findFirst();
  }

  /** Returns the kind of a loss, or nothing for a user's own. */
  public static Optional<LossKind> of(RowLoss loss) {
    boolean builtIn = loss instanceof Loss || loss instanceof Parameterised;
    return builtIn ? named(loss.name().toLowerCase(Locale.ROOT)) : Optional.empty();
  }

  /** Returns the name of any loss. */
  public static String wordOf(RowLoss loss) {
    return of(loss).map(LossKind::word).orElseGet(loss::name);
  }

  /** Returns the value of any loss's parameter under its key, or an empty map. */
  public static Map<String, Double> parametersOf(RowLoss loss) {
    return loss instanceof Parameterised own
        ? Map.of(of(loss).flatMap(LossKind::parameter).orElseThrow().key(), own.parameter())
        : Map.of();
  }

  /** A built-in loss that has a parameter. */
  interface Parameterised {
    double parameter();
  }
}
