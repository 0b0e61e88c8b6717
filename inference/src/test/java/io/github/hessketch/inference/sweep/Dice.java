package io.github.hessketch.inference.sweep;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;

/** Seeded random choices. */
final class Dice {
  private final SplittableRandom random;

  Dice(long seed) {
    random = new SplittableRandom(seed);
  }

  boolean chance(double probability) {
    return random.nextDouble() < probability;
  }

  /** Includes both ends. */
  int between(int least, int most) {
    return random.nextInt(least, most + 1);
  }

  int index(int length) {
    return random.nextInt(length);
  }

  double uniform(double least, double most) {
    return random.nextDouble(least, most);
  }

  double gaussian() {
    return random.nextGaussian();
  }

  double sign() {
    return chance(0.5) ? 1 : -1;
  }

  /** Returns 10 to a uniform power. */
  double magnitude(double leastExponent, double mostExponent) {
    return StrictMath.pow(10, uniform(leastExponent, mostExponent));
  }

  double among(double... values) {
    return values[index(values.length)];
  }

  @SafeVarargs
  final <T> T pick(T... values) {
    return values[index(values.length)];
  }

  static double[] vector(int length, IntToDoubleFunction entry) {
    double[] vector = new double[length];
    Arrays.setAll(vector, entry);
    return vector;
  }
}
