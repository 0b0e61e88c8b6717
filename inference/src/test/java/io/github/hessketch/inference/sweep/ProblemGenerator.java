package io.github.hessketch.inference.sweep;

import io.github.hessketch.inference.sweep.ExactLoss.Formula;
import io.github.hessketch.inference.sweep.Restrictions.Region;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;

/** Makes the synthetic problem that has a given case number. */
final class ProblemGenerator {
  private final HardProblem problem;
  private final Dice dice;
  private final Set<MatrixFlaw> flaws = EnumSet.noneOf(MatrixFlaw.class);

  private ProblemGenerator(long number) {
    problem = new HardProblem(number);
    dice = new Dice(number);
  }

  static HardProblem generate(long number) {
    return new ProblemGenerator(number).draw();
  }

  private HardProblem draw() {
    Formula formula =
        problem.isBasic()
            ? dice.pick(
                Formula.SQUARED,
                Formula.SQUARED,
                Formula.LOGISTIC,
                Formula.LOGISTIC,
                Formula.POISSON)
            : problem.hasTweedieOrFactors() && dice.chance(0.5)
                ? Formula.TWEEDIE
                : dice.pick(
                    EnumSet.range(Formula.SQUARED, Formula.PSEUDO_HUBER).toArray(Formula[]::new));
    problem.loss =
        new ExactLoss(formula, formula == Formula.TWEEDIE ? dice.among(1.05, 1.3, 1.5, 1.9) : 1);
    problem.intercept = dice.chance(0.5);
    drawMatrix();
    flaws.stream().filter(flaw -> !flaw.isOutlier()).forEach(flaw -> flaw.apply(problem, dice));
    int outputs = formula == Formula.SQUARED && dice.chance(0.3) ? dice.between(2, 3) : 1;
    problem.b = new double[outputs][];
    Arrays.setAll(problem.b, c -> new TargetGenerator(problem, dice).draw());
    flaws.stream().filter(MatrixFlaw::isOutlier).forEach(flaw -> flaw.apply(problem, dice));
    drawWeights();
    if (!problem.isBasic() && outputs == 1 && dice.chance(0.3)) {
      double level = dice.among(0, 0, 10, -20);
      problem.offsets = Dice.vector(problem.rows(), i -> level + dice.gaussian());
      problem.traits.add("offsets");
    }
    scaleColumns();
    scaleTargets();
    problem.restrictions =
        new RestrictionGenerator(problem, dice).draw(flaws.contains(MatrixFlaw.WIDE));
    if (outputs > 1) {
      problem.traits.add("outputs=" + outputs);
      if (problem.restrictions.region == Region.NUCLEAR_BALL) {
        double entry = new Balance(problem).columns[dice.index(problem.columns())];
        double weight = problem.weights == null ? 1 : Balance.median(problem.weights);
        double shrinkage = weight * entry * entry * dice.magnitude(-3, 2);
        problem.planted = new PlantedOptimum(problem, shrinkage, dice);
      }
    }
    return problem;
  }

  private void drawMatrix() {
    flaws.add(dice.pick(MatrixFlaw.values()));
    if (dice.chance(0.25) && !flaws.contains(MatrixFlaw.ROUNDED_TWINS)) {
      flaws.add(dice.pick(MatrixFlaw.values()));
      flaws.remove(MatrixFlaw.ROUNDED_TWINS);
    }
    boolean wide = flaws.contains(MatrixFlaw.WIDE);
    boolean twins = flaws.stream().anyMatch(flaw -> flaw.name().endsWith("TWINS"));
    int d =
        dice.between(
            wide || twins ? 2 : 1, wide ? 9 : flaws.contains(MatrixFlaw.POLYNOMIAL) ? 7 : 5);
    int n = wide ? dice.between(1, d) : d + dice.between(2, dice.chance(0.04) ? 150 : 30);
    boolean wider = wide && !problem.isBasic() && dice.chance(0.4);
    int columns = wider ? 2 * d + 10 : d;
    problem.a = new double[n][];
    Arrays.setAll(problem.a, i -> Dice.vector(columns, j -> dice.gaussian()));
    flaws.stream()
        .filter(flaw -> flaw != MatrixFlaw.NONE)
        .forEach(flaw -> problem.traits.add(flaw.name().toLowerCase(Locale.ROOT)));
    if (problem.intercept) {
      problem.traits.add("intercept");
    }
  }

  private void drawWeights() {
    if (dice.chance(0.65)) {
      return;
    }
    String kind = dice.pick("counted", "counted", "spread", "dominant", "scaled");
    double scale = kind.equals("scaled") ? dice.magnitude(-20, 20) : 1;
    problem.weights =
        Dice.vector(
            problem.rows(),
            i ->
                switch (kind) {
                  case "counted" -> dice.between(i == 0 ? 1 : 0, 3);
                  case "spread" -> dice.magnitude(-4, 4);
                  default -> scale * dice.uniform(0.5, 2);
                });
    if (kind.equals("dominant")) {
      int row = dice.index(problem.rows());
      problem.dominant.add(row);
      problem.weights[row] = dice.magnitude(4, dice.among(12, 30));
    }
    problem.traits.add(kind + "_weights");
  }

  /** By powers of 2, so that dependent columns stay exactly so. */
  private void scaleColumns() {
    if (dice.chance(0.55) || problem.twin != null) {
      return;
    }
    int bits = dice.pick(10, 33, 100);
    boolean alike = dice.chance(0.25);
    int exponent = dice.between(-bits, bits);
    for (int j = 0; j < problem.columns(); j++) {
      exponent = alike ? exponent : dice.between(-bits, bits);
      for (double[] row : problem.a) {
        row[j] = Math.scalb(row[j], exponent);
      }
    }
    problem.traits.add(alike ? "scale=2^" + exponent : "scales=2^+-" + bits);
  }

  private void scaleTargets() {
    if (!problem.loss.inTargetUnits()) {
      return;
    }
    double unit = 1;
    if (dice.chance(0.3)) {
      for (double[] targets : problem.b) {
        unit = dice.magnitude(-30, 30);
        scale(targets, unit);
      }
      if (problem.offsets != null) {
        scale(problem.offsets, unit);
      }
      problem.traits.add(String.format(Locale.ROOT, "b=%.0e", unit));
    }
    problem.loss = new ExactLoss(problem.loss.formula(), unit * dice.magnitude(-2, 1));
  }

  private static void scale(double[] values, double factor) {
    Arrays.setAll(values, i -> factor * values[i]);
  }
}
