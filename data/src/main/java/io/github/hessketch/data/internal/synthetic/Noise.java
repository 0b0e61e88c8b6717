package io.github.hessketch.data.internal.synthetic;

import static io.github.hessketch.linalg.internal.support.SplitMix64.INCREMENT;
import static io.github.hessketch.linalg.internal.support.SplitMix64.mix;

/**
 * Random numbers that are a pure function of a seed and a stream's keys, so that rows can be made
 * in any order and on any thread. The generator is SplitMix64.
 */
public final class Noise {
  /** A sum of four uniform 16-bit integers has this mean, and the inverse of this deviation. */
  private static final double SUM_MEAN = 2 * 65535.0;

  private static final double SUM_SCALE = Math.sqrt(3) / 65536;

  /** What the numbers are for. Each use has its own stream. */
  public enum Use {
    ENTRIES(1),
    SCALES(2),
    MIXING(3),
    COEFFICIENTS(4),
    ERRORS(5),
    CLIENTS(6),
    WEATHER(7),
    PROBLEM(8),
    DRIFT(9);

    private final int key;

    Use(int key) {
      this.key = key;
    }
  }

  private long state;

  public Noise(long seed, Use use, long index) {
    state = mix(mix(mix(seed) + use.key * INCREMENT) + index * INCREMENT);
  }

  public long bits() {
    state += INCREMENT;
    return mix(state);
  }

  /** Uniform on (0, 1]. */
  public double uniform() {
    return (double) ((bits() >>> 11) + 1) * 0x1p-53;
  }

  int below(int bound) {
    return (int) (((bits() >>> 33) * bound) >>> 31);
  }

  /** Bell-shaped with mean 0 and variance 1, never 0, and several times cheaper than a Gaussian. */
  double bell() {
    long bits = bits();
    long pairs = (bits & 0x0000ffff0000ffffL) + ((bits >>> 16) & 0x0000ffff0000ffffL);
    return ((int) (pairs + (pairs >>> 32)) - SUM_MEAN + 0.25) * SUM_SCALE;
  }

  public double gaussian() {
    return Math.sqrt(-2 * StrictMath.log(uniform())) * StrictMath.cos(2 * Math.PI * uniform());
  }

  /** Counts the arrivals of a unit-rate process until {@code mean}. */
  public int poisson(double mean) {
    int count = 0;
    for (double time = -StrictMath.log(uniform()); time < mean; time -= StrictMath.log(uniform())) {
      count++;
    }
    return count;
  }
}
