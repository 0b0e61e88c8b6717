package io.github.hessketch.linalg.internal.support;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/** The numbers from 0 up to a count, sorted stably by group. */
public final class Grouping {
  /** Group g has the members from {@code starts[g]} up to {@code starts[g + 1]}. */
  public final int[] starts;

  /** The numbers, group by group. */
  public final int[] members;

  private Grouping(int[] starts, int[] members) {
    this.starts = starts;
    this.members = members;
  }

  /** Sorts by counting, in O(count + groups). */
  public static Grouping of(int count, int groups, IntUnaryOperator groupOf) {
    int[] starts = new int[groups + 1];
    for (int i = 0; i < count; i++) {
      starts[groupOf.applyAsInt(i) + 1]++;
    }
    for (int g = 0; g < groups; g++) {
      starts[g + 1] += starts[g];
    }
    int[] next = Arrays.copyOf(starts, groups);
    int[] members = new int[count];
    for (int i = 0; i < count; i++) {
      members[next[groupOf.applyAsInt(i)]++] = i;
    }
    return new Grouping(starts, members);
  }
}
