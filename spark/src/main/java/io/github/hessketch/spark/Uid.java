package io.github.hessketch.spark;

import io.github.hessketch.spark.internal.input.SparkVersion;
import java.io.Serializable;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The identity of an estimator or a model. Spark's base classes ask for it in their constructors,
 * before Java lets a subclass set a field, so it is announced to this thread first.
 */
final class Uid implements Serializable {
  private static final long serialVersionUID = 1L;

  private static final ThreadLocal<String> ANNOUNCED = new ThreadLocal<>();

  private final String text;

  private Uid(String text) {
    this.text = text;
  }

  /** Returns the identity of the next stage that this thread constructs. */
  static Uid announce(String text) {
    SparkVersion.require();
    ANNOUNCED.set(text);
    return new Uid(text);
  }

  /** Returns the text of a stage's field, which is null while its base classes are constructed. */
  static String text(@Nullable Uid field) {
    return field == null ? Objects.requireNonNull(ANNOUNCED.get()) : field.text;
  }
}
