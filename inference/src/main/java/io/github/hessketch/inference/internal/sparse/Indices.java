package io.github.hessketch.inference.internal.sparse;

import java.util.Arrays;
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

  /** Returns where each of some coordinates is in a list, or −1 where it is missing. */
  static int[] places(int[] list, int[] some) {
    int[] places = new int[some.length];
    for (int k = 0, place = 0; k < some.length; k++) {
      while (place < list.length && list[place] < some[k]) {
        place++;
      }
      places[k] = place < list.length && list[place] == some[k] ? place : -1;
    }
    return places;
  }

  static boolean contains(int[] list, int[] some) {
    return Arrays.stream(places(list, some)).allMatch(place -> place >= 0);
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
