package io.github.hessketch.training.evaluation;

import io.github.hessketch.training.evaluation.internal.report.NumberText;

/**
 * One figure over several trials.
 *
 * @param median the middle trial's value
 * @param lowest the least value of any trial
 * @param highest the greatest value of any trial
 */
public record Spread(double median, double lowest, double highest) {
  /** The median, and the range in brackets where the trials differ. */
  @Override
  public String toString() {
    String low = NumberText.brief(lowest);
    String high = NumberText.brief(highest);
    return NumberText.brief(median) + (low.equals(high) ? "" : " (" + low + " to " + high + ")");
  }
}
