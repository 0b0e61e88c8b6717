package io.github.hessketch.models.internal;

import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.models.RandomSketch;
import io.github.hessketch.models.SketchSize;
import java.util.List;
import java.util.Optional;

/** The names by which the command line and Spark's estimators ask for a random sketch. */
public final class SketchNames {
  private static final List<RandomSketch> SKETCHES =
      List.of(
          RandomSketch.countSketch(),
          RandomSketch.sjlt(),
          RandomSketch.gaussian(),
          RandomSketch.leverage());

  /** The random sketches' names. */
  public static final List<String> RANDOM = SKETCHES.stream().map(RandomSketch::name).toList();

  /** The name that asks for a direct solve. */
  public static final String NONE = "none";

  private SketchNames() {}

  /** Reads a number of kept rows, which an error calls {@code option}; empty for 0. */
  public static Optional<SketchSize> keptRows(String option, String text) {
    try {
      return text.strip().matches("0+d?") ? Optional.empty() : Optional.of(SketchSize.parse(text));
    } catch (InvalidInputException e) {
      throw new InvalidInputException(option + ": " + e.getMessage(), e);
    }
  }

  /** Returns the random sketch of this name, in any case, with no size or seed set. */
  public static Optional<RandomSketch> random(String name) {
    return SKETCHES.stream().filter(sketch -> sketch.name().equalsIgnoreCase(name)).findFirst();
  }
}
