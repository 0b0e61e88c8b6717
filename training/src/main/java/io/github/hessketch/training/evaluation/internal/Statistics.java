package io.github.hessketch.training.evaluation.internal;

import io.github.hessketch.training.evaluation.Spread;
import java.util.Arrays;

/** Summaries of the values that are numbers. They are NaN if there is none. */
public final class Statistics {
  private Statistics() {}

  public static Spread spread(double... values) {
    double[] sorted = Arrays.stream(values).filter(v -> !Double.isNaN(v)).sorted().toArray();
    int count = sorted.length;
    if (count == 0) {
      return new Spread(Double.NaN, Double.NaN, Double.NaN);
    }
    double median = sorted[(count - 1) / 2] / 2 + sorted[count / 2] / 2;
    return new Spread(median, sorted[0], sorted[count - 1]);
  }

  public static double median(double... values) {
    return spread(values).median();
  }
}
