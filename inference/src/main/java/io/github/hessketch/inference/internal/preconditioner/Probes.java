package io.github.hessketch.inference.internal.preconditioner;

import java.util.Arrays;
import java.util.SplittableRandom;

/** Random directions with which a factor is tested. They are the same in every run. */
public final class Probes {
  private Probes() {}

  /** Returns independent standard normal entries. */
  public static double[] normal(int length) {
    SplittableRandom random = new SplittableRandom(length);
    double[] probe = new double[length];
    Arrays.setAll(probe, j -> random.nextGaussian());
    return probe;
  }
}
