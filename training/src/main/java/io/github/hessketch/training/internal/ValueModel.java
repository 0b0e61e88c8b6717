package io.github.hessketch.training.internal;

import java.util.Arrays;
import java.util.stream.IntStream;

/** How the values follow from the parameters that descend: v[i] = base[i] parameters[groups[i]]. */
public final class ValueModel {
  /** Few enough that one matrix settles them all, and enough to follow a curve. */
  private static final int SHARED_GROUPS = 8;

  public final double[] base;
  public final int[] groups;
  private final double[] start;

  private ValueModel(double[] base, int[] groups, double[] start) {
    this.base = base;
    this.groups = groups;
    this.start = start;
  }

  /** The paper's: the values are the parameters. */
  public static ValueModel free(double[] values) {
    return new ValueModel(ones(values.length), IntStream.range(0, values.length).toArray(), values);
  }

  /** Each value has a factor, so that a step moves small and large values by the same share. */
  public static ValueModel relative(double[] values) {
    return new ValueModel(values, IntStream.range(0, values.length).toArray(), ones(values.length));
  }

  /**
   * Rows of like leverage share a factor, and each group has about as much leverage in all. A few
   * problems cannot tell what n values should be on the next one, but they can tell that.
   */
  public static ValueModel shared(double[] values, double[] leverage) {
    double[] rising = leverage.clone();
    Arrays.sort(rising);
    double[] sums = rising.clone();
    for (int k = 1; k < sums.length; k++) {
      sums[k] += sums[k - 1];
    }
    double perGroup = sums[sums.length - 1] / SHARED_GROUPS;
    int[] groups = new int[values.length];
    Arrays.setAll(
        groups,
        i ->
            Math.min(
                SHARED_GROUPS - 1,
                (int) (sums[Arrays.binarySearch(rising, leverage[i])] / perGroup)));
    return new ValueModel(values, groups, ones(SHARED_GROUPS));
  }

  double[] start() {
    return start;
  }

  double[] values(double[] parameters) {
    double[] values = new double[base.length];
    Arrays.setAll(values, i -> base[i] * parameters[groups[i]]);
    return values;
  }

  private static double[] ones(int count) {
    double[] ones = new double[count];
    Arrays.fill(ones, 1);
    return ones;
  }
}
