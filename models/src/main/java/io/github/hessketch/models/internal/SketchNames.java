package io.github.hessketch.models.internal;

import io.github.hessketch.models.RandomSketch;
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

  /** Returns the random sketch of this name, in any case, with no size or seed set. */
  public static Optional<RandomSketch> random(String name) {
    return SKETCHES.stream().filter(sketch -> sketch.name().equalsIgnoreCase(name)).findFirst();
  }
}
