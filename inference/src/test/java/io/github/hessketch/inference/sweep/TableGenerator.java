package io.github.hessketch.inference.sweep;

import io.github.hessketch.inference.sweep.ExactLoss.Formula;
import io.github.hessketch.inference.sweep.Restrictions.Region;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Makes a synthetic problem of 40 to 300 columns that looks like a real table: unscaled
 * measurements, categories with all their levels and rare ones, copies, few positives and zero
 * weights.
 */
final class TableGenerator {
  private final HardProblem problem;
  private final Dice dice;
  private final List<double[]> columns = new ArrayList<>();
  private final int n;
  private final int d;

  /** What the measurements have in common, and the linear signal in the targets. */
  private final double[] common;

  private final double[] signal;

  private TableGenerator(long number) {
    problem = new HardProblem(number);
    dice = new Dice(~number);
    d = (int) Math.round(40 * StrictMath.pow(7.5, StrictMath.pow(dice.uniform(0, 1), 2)));
    // A few are tall enough for the planner to choose a sketch.
    n =
        (int)
            (d * (d < 70 && dice.chance(0.15) ? dice.uniform(30, 100) : dice.magnitude(0.4, 1.15)));
    common = Dice.vector(n, i -> dice.gaussian());
    signal = new double[n];
  }

  static HardProblem generate(long number) {
    return new TableGenerator(number).draw();
  }

  private HardProblem draw() {
    double categories = dice.among(0, 0.03, 0.1, 0.5);
    double copies = dice.among(0, 0, 0.03);
    boolean allLevels = dice.chance(0.5);
    while (columns.size() < d) {
      if (dice.chance(categories)) {
        addCategory(allLevels);
      } else if (!columns.isEmpty() && dice.chance(copies)) {
        addCopy();
      } else {
        addMeasurement();
      }
    }
    problem.a = new double[n][];
    Arrays.setAll(problem.a, i -> Dice.vector(d, j -> columns.get(j)[i]));
    problem.intercept = note("intercept", dice.chance(0.8));
    if (note("zero_weights", dice.chance(0.3))) {
      problem.weights = Dice.vector(n, i -> i > 0 && dice.chance(0.2) ? 0 : dice.between(1, 3));
    }
    drawTargets();
    drawPenalties();
    return problem;
  }

  private boolean note(String trait, boolean present) {
    if (present && !problem.traits.contains(trait)) {
      problem.traits.add(trait);
    }
    return present;
  }

  private void addMeasurement() {
    double shared = dice.among(0, 0.5, 0.9, 0.999);
    double[] z =
        Dice.vector(n, i -> shared * common[i] + Math.sqrt(1 - shared * shared) * dice.gaussian());
    double unit = dice.magnitude(-3, 5);
    String kind = dice.pick("plain", "plain", "level", "income", "count", "year", "time", "flag");
    double rare = dice.uniform(1, 2.7);
    double[] column =
        Dice.vector(
            n,
            i ->
                switch (kind) {
                  case "plain" -> unit * z[i];
                  case "level" -> unit * (8 + z[i]);
                  case "income" -> unit * StrictMath.exp(1.5 * z[i]);
                  case "count" -> Math.floor(StrictMath.exp(z[i]));
                  case "year" -> Math.rint(2010 + 5 * z[i]);
                  case "time" -> Math.rint(1.7e9 + 1e7 * z[i]);
                  default -> z[i] > rare ? 1 : 0;
                });
    columns.add(column);
    double effect = dice.chance(8.0 / d) ? 0.4 * dice.gaussian() : 0;
    Arrays.setAll(signal, i -> signal[i] + effect * z[i]);
  }

  /** The levels' frequencies fall as a power, so the last ones have a row or two, or none. */
  private void addCategory(boolean allLevels) {
    int first = note("all_levels", allLevels) ? 0 : 1;
    int levels = Math.min(dice.between(2, 50), d - columns.size() + first);
    double skew = note("rare_levels", dice.chance(0.6)) ? 1 : 0;
    double[] level =
        Dice.vector(
            n,
            i ->
                Math.floor(
                    skew > 0
                        ? StrictMath.pow(levels + 1, StrictMath.pow(dice.uniform(0, 1), 2)) - 1
                        : dice.index(levels)));
    double[] effects = Dice.vector(levels + 1, k -> 0.3 * dice.gaussian());
    Arrays.setAll(signal, i -> signal[i] + effects[(int) level[i]]);
    IntStream.range(first, levels)
        .forEach(k -> columns.add(Dice.vector(n, i -> level[i] == k ? 1 : 0)));
  }

  /** Factors are powers of two, so that the oracle sees the same dependence as the solver. */
  private void addCopy() {
    double[] original = columns.get(dice.index(columns.size()));
    double factor = dice.among(1, 1, -1, 1024);
    boolean constant = note("constant", dice.chance(0.15));
    note("copies", !constant);
    columns.add(Dice.vector(n, i -> constant ? 1 : factor * original[i]));
  }

  private void drawTargets() {
    Formula formula =
        dice.pick(
            Formula.SQUARED,
            Formula.SQUARED,
            Formula.LOGISTIC,
            Formula.LOGISTIC,
            Formula.POISSON,
            Formula.GAMMA,
            Formula.HUBER);
    boolean counted = formula == Formula.LOGISTIC || formula == Formula.POISSON;
    double rate = counted && note("few_positives", dice.chance(0.5)) ? dice.uniform(0, 15) / n : 1;
    double unit = dice.magnitude(-1, 4);
    double noise = dice.among(0.01, 0.3, 1);
    double[] b =
        Dice.vector(
            n,
            i -> {
              double mean = rate * StrictMath.exp(signal[i]);
              return switch (formula) {
                case LOGISTIC -> i == 0 || dice.chance(mean / (1 + mean)) ? 1 : 0;
                case POISSON -> i == 0 ? 1 : count(mean);
                case GAMMA -> unit * mean * StrictMath.exp(noise * dice.gaussian());
                default ->
                    unit * (3 + signal[i] + (dice.chance(0.05) ? 20 : 1) * noise * dice.gaussian());
              };
            });
    problem.b = new double[][] {b};
    problem.loss = new ExactLoss(formula, unit * noise * dice.magnitude(-1, 0.5));
    if (formula == Formula.POISSON && note("offsets", dice.chance(0.3))) {
      problem.offsets = Dice.vector(n, i -> StrictMath.log(dice.uniform(0.05, 1)));
    }
  }

  /** Counts the arrivals of a Poisson process. */
  private int count(double mean) {
    int count = -1;
    for (double time = 0; time <= mean; time -= StrictMath.log(1 - dice.uniform(0, 1))) {
      count++;
    }
    return count;
  }

  /** An l1 penalty is a share of the gradient that noise alone gives a standardised column. */
  private void drawPenalties() {
    Restrictions terms = new Restrictions(d);
    problem.restrictions = terms;
    if (note("l1", dice.chance(0.4))) {
      double[] b = problem.b[0];
      double mean = Arrays.stream(b).average().orElseThrow();
      double spread = Math.sqrt(Arrays.stream(b).map(y -> (y - mean) * (y - mean)).sum());
      double pull =
          switch (problem.loss.formula()) {
            case GAMMA -> spread / mean;
            case HUBER -> Math.min(spread, problem.loss.delta() * Math.sqrt(n));
            default -> spread;
          };
      terms.l1 = pull * dice.magnitude(-3, 0.5);
    }
    if (note("ridge", dice.chance(0.4))) {
      terms.ridge = note("tiny", dice.chance(0.3)) ? dice.magnitude(-8, -3) : dice.magnitude(-3, 3);
    }
    terms.standardized = terms.coercive() && note("standardized", dice.chance(0.6));
    if (note("nonnegative", dice.chance(0.1))) {
      terms.region = Region.NONNEGATIVE;
      Arrays.fill(terms.lower, 0);
    }
  }
}
