package io.github.hessketch.linalg.internal.support;

/**
 * The SplitMix64 generator as pure functions. Seeded sketches and synthetic data come from it, so
 * its bits are the same in every release.
 */
public final class SplitMix64 {
  /** What the generator adds to its state for each number: 2⁶⁴ over the golden ratio. */
  public static final long INCREMENT = 0x9e3779b97f4a7c15L;

  private SplitMix64() {}

  /** Returns the number that a state stands for. */
  public static long mix(long state) {
    long z = (state ^ (state >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }

  /** Returns the number at an index of the stream that a key names. */
  public static long hash(long key, long index) {
    return mix(mix(key) + (index + 1) * INCREMENT);
  }
}
