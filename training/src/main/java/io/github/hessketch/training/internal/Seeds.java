package io.github.hessketch.training.internal;

import java.util.SplittableRandom;

/** Independent random streams that are pure functions of a seed and an index. */
public final class Seeds {
  private Seeds() {}

  public static long derive(long seed, long index) {
    return new SplittableRandom(new SplittableRandom(seed).nextLong() + index).nextLong();
  }

  public static SplittableRandom random(long seed, long index) {
    return new SplittableRandom(derive(seed, index));
  }

  public static double sign(SplittableRandom random) {
    return random.nextBoolean() ? 1 : -1;
  }
}
