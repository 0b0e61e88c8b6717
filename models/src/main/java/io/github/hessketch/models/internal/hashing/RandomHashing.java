package io.github.hessketch.models.internal.hashing;

import io.github.hessketch.linalg.internal.support.SplitMix64;

/** A CountSketch into {@code count} buckets from {@code first} on, with values of ±magnitude. */
public record RandomHashing(int first, int count, double magnitude, long key) implements Hashing {
  @Override
  public int bucket(long row) {
    return first + (int) (((SplitMix64.hash(key, row) >>> 32) * count) >>> 32);
  }

  @Override
  public double value(long row) {
    return magnitude * (1 - 2 * (int) (SplitMix64.hash(key, row) & 1));
  }
}
