package io.github.hessketch.models.internal.hashing;

/** A CountSketch into {@code count} buckets from {@code first} on, with values of ±magnitude. */
public record RandomHashing(int first, int count, double magnitude, long key) implements Hashing {
  /** Hashes an index under a key, with the SplitMix64 finaliser. */
  public static long mix(long key, long index) {
    return finish(finish(key) + (index + 1) * 0x9e3779b97f4a7c15L);
  }

  private static long finish(long z) {
    z = (z ^ (z >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }

  @Override
  public int bucket(long row) {
    return first + (int) (((mix(key, row) >>> 32) * count) >>> 32);
  }

  @Override
  public double value(long row) {
    return magnitude * (1 - 2 * (int) (mix(key, row) & 1));
  }
}
