package io.github.hessketch.training.internal;

import io.github.hessketch.training.Method;

/** What each {@link Method} is made of: a way to choose positions, and perhaps learned values. */
public final class Methods {
  /** The ways to give each row its bucket. */
  public enum Positions {
    RANDOM,
    HEAVY,
    HEAVY_BY_NORM,
    PLACED,
    CLUSTERED;

    /** Says whether the paper has this way, which then trains on the paper's loss. */
    public boolean fromThePaper() {
      return this != PLACED && this != CLUSTERED;
    }

    public boolean isolateHeavyRows() {
      return this == HEAVY || this == HEAVY_BY_NORM;
    }
  }

  private Methods() {}

  /** For auto, these are the positions that it takes when it has nothing to choose on. */
  public static Positions positions(Method method) {
    return switch (method) {
      case VALUES -> Positions.RANDOM;
      case HEAVY, HEAVY_VALUES -> Positions.HEAVY;
      case HEAVY_BY_NORM -> Positions.HEAVY_BY_NORM;
      case PLACED, PLACED_VALUES, AUTO -> Positions.PLACED;
      case CLUSTERED, CLUSTERED_VALUES -> Positions.CLUSTERED;
    };
  }

  public static boolean learnsValues(Method method) {
    return switch (method) {
      case VALUES, HEAVY_VALUES, PLACED_VALUES, CLUSTERED_VALUES, AUTO -> true;
      case HEAVY, HEAVY_BY_NORM, PLACED, CLUSTERED -> false;
    };
  }
}
