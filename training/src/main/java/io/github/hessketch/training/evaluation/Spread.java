package io.github.hessketch.training.evaluation;

import com.google.gson.JsonObject;
import io.github.hessketch.training.evaluation.internal.Json;
import io.github.hessketch.training.evaluation.internal.Numbers;
import java.util.Arrays;

/**
 * One figure over several trials.
 *
 * @param median the middle trial's value
 * @param lowest the least value of any trial
 * @param highest the greatest value of any trial
 */
public record Spread(double median, double lowest, double highest) {
  /** Summarises the values that are numbers; all three parts are NaN if there is none. */
  static Spread of(double... values) {
    double[] sorted = Arrays.stream(values).filter(v -> !Double.isNaN(v)).sorted().toArray();
    int count = sorted.length;
    if (count == 0) {
      return new Spread(Double.NaN, Double.NaN, Double.NaN);
    }
    double median = sorted[(count - 1) / 2] / 2 + sorted[count / 2] / 2;
    return new Spread(median, sorted[0], sorted[count - 1]);
  }

  Spread times(double factor) {
    return new Spread(median * factor, lowest * factor, highest * factor);
  }

  JsonObject toJson() {
    JsonObject parts = new JsonObject();
    parts.add("median", Json.number(median));
    parts.add("lowest", Json.number(lowest));
    parts.add("highest", Json.number(highest));
    return parts;
  }

  /** The median, and the range in brackets where the trials differ. */
  @Override
  public String toString() {
    String low = Numbers.brief(lowest);
    String high = Numbers.brief(highest);
    return Numbers.brief(median) + (low.equals(high) ? "" : " (" + low + " to " + high + ")");
  }
}
