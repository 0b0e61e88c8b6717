package io.github.hessketch.training;

import java.util.SplittableRandom;

/** Independent random streams that are pure functions of a seed and an index. */
final class Seeds {
  private Seeds() {}

  static long derive(long seed, long index) {
    return new SplittableRandom(new SplittableRandom(seed).nextLong() + index).nextLong();
  }

  static SplittableRandom random(long seed, long index) {
    return new SplittableRandom(derive(seed, index));
  }

  static double sign(SplittableRandom random) {
    return random.nextBoolean() ? 1 : -1;
  }
}
