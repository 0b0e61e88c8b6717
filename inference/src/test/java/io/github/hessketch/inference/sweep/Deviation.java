package io.github.hessketch.inference.sweep;

import io.github.hessketch.inference.sweep.ExactLoss.Formula;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** How the solver's answer for one output differs from the minimiser, by the manual's measures. */
final class Deviation {
  /** A row is certain below this derivative. It is twice the solver's limit, to avoid ties. */
  private static final double CERTAIN = 2e-11;

  private final ExactPoint best;
  private final ExactProblem problem;
  private final Real[] x;
  private final Real[] step;
  private final Real[] change;
  private final double[] weights;
  private final double[] predictions;
  private final double certainBelow;

  Deviation(ExactPoint best, double[] answer) {
    this.best = best;
    problem = best.problem;
    x = Reals.of(answer, problem.digits);
    step = Reals.minus(x, best.x);
    change = Reals.times(problem.a, step);
    weights = Reals.toDoubles(problem.weights);
    predictions = Reals.toDoubles(Reals.plus(best.predictions, Real.ONE, change));
    double meanCurvature = sum(i -> weights[i] * curvature(i)) / sum(i -> weights[i]);
    certainBelow = CERTAIN * Math.min(1, Math.max(meanCurvature, leastCurvature()));
  }

  private double leastCurvature() {
    double share = Arrays.stream(weights).min().orElseThrow() / sum(i -> weights[i]);
    double meanTarget = sum(i -> weights[i] * problem.b[i].toDouble()) / sum(i -> weights[i]);
    if (problem.loss.formula() == Formula.TWEEDIE && meanTarget > 0) {
      return share * Math.pow(meanTarget, 2 - problem.loss.delta());
    }
    return problem.loss.formula() == Formula.POISSON && meanTarget > 0
        ? share * 1.1 * meanTarget
        : share;
  }

  /** Of the logistic, Poisson and Tweedie losses, the only ones that can be certain. */
  private double curvature(int row) {
    double z = predictions[row];
    if (problem.loss.formula() == Formula.TWEEDIE) {
      return problem.loss.slopes(Real.of(z), problem.b[row]).second().toDouble();
    }
    return problem.loss.formula() == Formula.POISSON ? Math.exp(z) : 0.5 / (1 + Math.cosh(z));
  }

  /** Whether a row's target is predicted with certainty, which takes it out of the error. */
  private boolean isCertain(int row) {
    int escape = problem.loss.escape(problem.b[row].toDouble());
    double rate = problem.loss.formula() == Formula.TWEEDIE ? 2 - problem.loss.delta() : 1;
    return escape != 0 && Math.exp(-escape * rate * predictions[row]) <= certainBelow;
  }

  /** Returns ‖√W A(x − x*)‖ over some rows. */
  double distance(IntPredicate rows) {
    return norm(rows, i -> isCertain(i) ? 0 : change[i].toDouble());
  }

  /** Returns what the distance is relative to. */
  double size(IntPredicate rows) {
    if (!problem.loss.inTargetUnits()) {
      return norm(rows, i -> 1);
    }
    return Math.max(
        norm(rows, i -> problem.b[i].minus(problem.offsets[i]).toDouble()),
        norm(rows, i -> predictions[i] - problem.b[i].toDouble()));
  }

  /** Returns a lower bound, within 0.2%, on how much higher the objective is. */
  double excess() {
    Real exactPart =
        Reals.dot(best.gradient, step)
            .plus(Reals.sum(x.length, j -> problem.ridge(j).times(step[j].squared())).times(0.5))
            .plus(problem.l1Norm(x).minus(problem.l1Norm(best.x)).times(problem.restrictions.l1));
    double remainders =
        sum(
            i ->
                weights[i]
                    * problem.loss.remainder(
                        best.predictions[i], problem.b[i], best.slopes[i], change[i]));
    return exactPart.toDouble() + remainders * (1 - 1e-3);
  }

  private double norm(IntPredicate rows, IntToDoubleFunction entry) {
    return IntStream.range(0, weights.length)
        .filter(rows)
        .mapToDouble(i -> Math.sqrt(weights[i]) * entry.applyAsDouble(i))
        .reduce(0, Math::hypot);
  }

  private double sum(IntToDoubleFunction term) {
    return IntStream.range(0, weights.length).mapToDouble(term).sum();
  }
}
