package io.github.hessketch.training.internal.choice;

import io.github.hessketch.training.internal.DescentState;
import java.util.List;
import java.util.function.Predicate;

/**
 * Says when auto gives up on a descent. A descent gains about as much with each doubling of its
 * steps, so its pace is the gain in score over the last two doublings. It is stopped if at that
 * pace it cannot beat the best recipe so far, or if it has stopped gaining.
 *
 * @param leader the best score of the recipes before it
 * @param earliest the first step at which it may be stopped
 * @param finishesInTheLead whether a descent that leads, if only by its start, takes all its steps,
 *     gaining or not
 */
record EarlyStop(double leader, int earliest, boolean finishesInTheLead)
    implements Predicate<DescentState> {
  /** A gain in score, and so in log(contraction), that no solve would notice. */
  private static final double NEGLIGIBLE = 0.01;

  private static final int SPAN = 4;

  @Override
  public boolean test(DescentState descent) {
    return test(descent.checks(), descent.step, descent.recipe.stopStep());
  }

  boolean test(List<DescentState.Check> checks, int step, int steps) {
    double before = bestUpTo(checks, step / SPAN);
    if (step < earliest || before == Double.POSITIVE_INFINITY) {
      return false;
    }
    double best = bestUpTo(checks, step);
    double hope = best - (before - best) * Math.log((double) steps / step) / Math.log(SPAN);
    if (finishesInTheLead) {
      // Most of a descent's gain comes in its first quarter, so after that it has to lead in fact.
      double claim = step < steps / SPAN ? hope : best;
      return Math.min(claim, checks.get(0).score()) > leader - NEGLIGIBLE;
    }
    return hope > leader - NEGLIGIBLE || before - best < NEGLIGIBLE;
  }

  /** The start is left out: the first steps, at the highest rate, may well do worse than it. */
  private static double bestUpTo(List<DescentState.Check> checks, int step) {
    return checks.stream()
        .filter(check -> check.step() > 0 && check.step() <= step)
        .mapToDouble(DescentState.Check::score)
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }
}
