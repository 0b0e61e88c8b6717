package io.github.hessketch.models.internal.hashing;

import java.util.Arrays;

/** Gives chosen rows the first buckets, one each, and moves any other row out of those buckets. */
public final class HeavyHashing implements Hashing {
  private static final long serialVersionUID = 1L;

  private final long[] heavy;
  private final Hashing others;
  private final Hashing displaced;
  private final double scale;

  /** {@code heavy} rises, and is shorter than {@code buckets}. Moved rows get ±scale. */
  public HeavyHashing(long[] heavy, Hashing others, int buckets, double scale) {
    this.scale = scale;
    this.heavy = heavy;
    this.others = others;
    displaced = new RandomHashing(heavy.length, buckets - heavy.length, scale, 0);
  }

  private Hashing light(long row) {
    return others.bucket(row) < heavy.length ? displaced : others;
  }

  @Override
  public int bucket(long row) {
    int place = Arrays.binarySearch(heavy, row);
    return place >= 0 ? place : light(row).bucket(row);
  }

  @Override
  public double value(long row) {
    return Arrays.binarySearch(heavy, row) >= 0 ? scale : light(row).value(row);
  }
}
