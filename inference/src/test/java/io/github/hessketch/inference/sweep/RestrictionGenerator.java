package io.github.hessketch.inference.sweep;

import io.github.hessketch.inference.sweep.Restrictions.Region;
import java.util.Arrays;
import java.util.Locale;

/** Draws penalties and constraints, each sized to matter for one of the columns. */
final class RestrictionGenerator {
  private final HardProblem problem;
  private final Dice dice;
  private final Restrictions drawn;

  /** The typical entries of the columns, in the units that the penalties see. */
  private final double[] entries;

  /** Typical sizes of a prediction, and of a row's derivative times √n. */
  private final double prediction;

  private final double pull;

  RestrictionGenerator(HardProblem problem, Dice dice) {
    this.problem = problem;
    this.dice = dice;
    drawn = new Restrictions(problem.columns());
    entries = new Balance(problem).columns;
    double target = Balance.median(problem.b[0]);
    prediction = problem.loss.inTargetUnits() ? target : 1;
    pull =
        (problem.loss.formula() == ExactLoss.Formula.GAMMA ? 1 : target)
            * Math.sqrt(problem.rows())
            * (problem.weights == null ? 1 : Balance.median(problem.weights));
  }

  Restrictions draw(boolean wide) {
    drawn.region =
        problem.isBasic() || dice.chance(0.4)
            ? dice.pick(
                Region.EVERYWHERE,
                Region.EVERYWHERE,
                Region.EVERYWHERE,
                Region.EVERYWHERE,
                Region.NONNEGATIVE,
                Region.L1_BALL,
                dice.pick(Region.L1_BALL, Region.NONNEGATIVE_L1_BALL),
                Region.NUCLEAR_BALL)
            : dice.pick(
                Region.EVERYWHERE,
                Region.BOUNDS,
                Region.BOUNDS,
                Region.SIMPLEX,
                dice.pick(Region.OWN_BALL, Region.OWN_BOX));
    double entry = entries[dice.index(problem.columns())];
    if (mayStandardize() && dice.chance(0.3)) {
      drawn.standardized = true;
      problem.traits.add("standardized");
      entry = 1;
    }
    shapeRegion(prediction / entry);
    boolean takesL1 = !drawn.hasRadius() && drawn.region != Region.OWN_BOX;
    if (takesL1 && dice.chance(wide ? 0.5 : 0.3)) {
      drawn.l1 = pull * entry * dice.magnitude(dice.among(-2, -2, -8), 0.7);
      problem.traits.add("l1");
    }
    // The search for a near ray is exponential in the number of free coefficients.
    if (dice.chance(wide ? 0.4 : 0.25) || (problem.columns() > 10 && !drawn.coercive())) {
      drawn.ridge = pull / prediction * entry * entry * dice.magnitude(dice.among(-3, -3, -12), 2);
      problem.traits.add("ridge");
    }
    if (problem.hasTweedieOrFactors()) {
      drawFactors();
    }
    if (drawn.region != Region.EVERYWHERE) {
      problem.traits.add(drawn.region.name().toLowerCase(Locale.ROOT));
    }
    return drawn;
  }

  /** The simplex and a user's sets have no factors, and planted optima are built without them. */
  private void drawFactors() {
    if (drawn.coercive()
        && problem.b.length == 1
        && !Arrays.asList(Region.SIMPLEX, Region.OWN_BALL).contains(drawn.region)) {
      Arrays.setAll(drawn.factors, j -> dice.magnitude(-2, 2));
      for (int k = dice.between(0, Math.min(2, problem.columns() - 1)); k > 0; k--) {
        drawn.factors[dice.index(problem.columns())] = 0;
      }
      problem.traits.add(
          Arrays.stream(drawn.factors).anyMatch(f -> f == 0) ? "unpenalised" : "factors");
    }
  }

  /** Keeps clear of constant columns and of sets, where standardising is a matter of convention. */
  private boolean mayStandardize() {
    int[] kept = problem.weightedRows();
    for (int j = 0; j < problem.columns(); j++) {
      int column = j;
      if (Arrays.stream(kept).allMatch(i -> problem.a[i][column] == problem.a[kept[0]][column])) {
        return false;
      }
    }
    return !problem.isBasic()
        && problem.b.length == 1
        && !Arrays.asList(Region.SIMPLEX, Region.OWN_BALL, Region.OWN_BOX).contains(drawn.region);
  }

  private void shapeRegion(double coefficient) {
    Region region = drawn.region;
    if (region == Region.NONNEGATIVE
        || region == Region.NONNEGATIVE_L1_BALL
        || region == Region.SIMPLEX) {
      Arrays.fill(drawn.lower, 0);
    }
    switch (region) {
      case EVERYWHERE, NONNEGATIVE -> {}
      case SIMPLEX -> drawn.radius = 1;
      case L1_BALL, NONNEGATIVE_L1_BALL, NUCLEAR_BALL, OWN_BALL ->
          drawn.radius = coefficient * dice.magnitude(-2, 2);
      case BOUNDS, OWN_BOX -> {
        for (int j = 0; j < problem.columns(); j++) {
          double scale = prediction / entries[j];
          double lower = scale * (dice.chance(0.2) ? 0 : dice.uniform(-1, 0.3));
          double upper = lower + scale * (dice.chance(0.1) ? 0 : dice.magnitude(-1, 1));
          drawn.lower[j] = dice.chance(0.3) ? Double.NEGATIVE_INFINITY : lower;
          drawn.upper[j] = dice.chance(0.3) ? Double.POSITIVE_INFINITY : upper;
        }
      }
    }
  }
}
