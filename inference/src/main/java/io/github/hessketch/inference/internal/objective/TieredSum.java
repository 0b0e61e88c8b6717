package io.github.hessketch.inference.internal.objective;

import java.io.Serializable;

/**
 * A sum of squares that keeps the small terms apart, as they would be lost beside enormous ones.
 */
final class TieredSum implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A square is small if its root is below a thousandth of the largest one's. */
  private static final double TIER = 1e6;

  private double largest;
  private double heavy;
  private long heavyCount;
  private double light;

  void add(double square) {
    add(square, square, 1);
  }

  void add(TieredSum other) {
    add(other.largest, other.heavy, other.heavyCount);
    light += other.light;
  }

  private void add(double top, double sum, long count) {
    if (top > largest) {
      if (top > TIER * largest) {
        light += heavy;
        heavy = 0;
        heavyCount = 0;
      }
      largest = top;
    }
    if (TIER * top < largest) {
      light += sum;
    } else {
      heavy += sum;
      heavyCount += count;
    }
  }

  double total() {
    return heavy + light;
  }

  /**
   * Returns the share of the sum that is left without its enormous terms, if they are this few;
   * else 1.
   */
  double lightShare(int few) {
    return heavyCount <= few && light > 0 ? light / total() : 1;
  }
}
