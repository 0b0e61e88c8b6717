package io.github.hessketch.inference.internal.sparse;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;

/** Lists of coordinates in rising order, and the entries of a vector at them. */
final class Indices {
  private Indices() {}

  /** Returns the numbers below a count that pass a test. */
  static int[] where(int count, IntPredicate test) {
    int[] kept = new int[count];
    int size = 0;
    for (int j = 0; j < count; j++) {
      if (test.test(j)) {
        kept[size++] = j;
      }
    }
    return Arrays.copyOf(kept, size);
  }

  static int[] union(int[] first, int[] second) {
    BitSet members = new BitSet();
    Arrays.stream(first).forEach(members::set);
    Arrays.stream(second).forEach(members::set);
    return members.stream().toArray();
  }

  static double[] pick(double[] vector, int[] indices) {
    double[] picked = new double[indices.length];
    for (int k = 0; k < indices.length; k++) {
      picked[k] = vector[indices[k]];
    }
    return picked;
  }

  static int[] pick(int[] list, int[] indices) {
    int[] picked = new int[indices.length];
    for (int k = 0; k < indices.length; k++) {
      picked[k] = list[indices[k]];
    }
    return picked;
  }
}
