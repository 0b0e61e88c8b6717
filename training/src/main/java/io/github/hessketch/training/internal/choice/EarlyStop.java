package io.github.hessketch.training.internal.choice;

import java.util.Arrays;
import java.util.function.BiPredicate;

/**
 * Says when auto gives up on a descent: when going on at its recent pace would not take it clearly
 * past both its own best and the leader. Descents slow down, so that pace flatters it.
 *
 * @param leader the best score of the recipes before it
 */
record EarlyStop(double leader) implements BiPredicate<double[], Integer> {
  /** The validations over which the pace is taken, since a single one is noisy. */
  private static final int WINDOW = 4;

  /** A gain in score, and so in log(contraction), that no solve would notice. */
  private static final double NEGLIGIBLE = 0.01;

  @Override
  public boolean test(double[] scores, Integer validationsLeft) {
    if (scores.length <= WINDOW) {
      return false;
    }
    double best = Arrays.stream(scores).min().orElseThrow();
    double before = Arrays.stream(scores, 0, scores.length - WINDOW).min().orElseThrow();
    double hope = best - (before - best) / WINDOW * validationsLeft;
    return hope > Math.min(best, leader) - NEGLIGIBLE;
  }
}
