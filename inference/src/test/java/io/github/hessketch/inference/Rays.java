package io.github.hessketch.inference;

import java.util.List;
import java.util.stream.IntStream;

/** Lets the sweep check the proof behind a status of separable. */
public final class Rays {
  private Rays() {}

  /** Returns the direction of the coefficients, and last that of any intercept. */
  public static double[] of(Solution solution) {
    List<Double> ray = solution.ray();
    int free = solution.intercepts().length;
    return IntStream.range(0, ray.size())
        .mapToDouble(j -> ray.get((j + free) % ray.size()))
        .toArray();
  }
}
