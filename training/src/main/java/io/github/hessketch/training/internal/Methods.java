package io.github.hessketch.training.internal;

import io.github.hessketch.training.Method;

/** Which stages each {@link Method} has. Auto counts for those that its recipes may have. */
public final class Methods {
  private Methods() {}

  public static boolean learnsValues(Method method) {
    return switch (method) {
      case VALUES, HEAVY_VALUES, PLACED_VALUES, CLUSTERED_VALUES, AUTO -> true;
      case HEAVY, HEAVY_BY_NORM, PLACED, CLUSTERED -> false;
    };
  }

  public static boolean places(Method method) {
    return method == Method.PLACED || method == Method.PLACED_VALUES;
  }

  public static boolean isolatesHeavyRows(Method method) {
    return switch (method) {
      case HEAVY, HEAVY_VALUES, HEAVY_BY_NORM, AUTO -> true;
      case VALUES, PLACED, PLACED_VALUES, CLUSTERED, CLUSTERED_VALUES -> false;
    };
  }

  public static boolean clusters(Method method) {
    return method == Method.CLUSTERED || method == Method.CLUSTERED_VALUES;
  }
}
