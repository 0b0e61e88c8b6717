package io.github.hessketch.inference.internal.certificate;

import io.github.hessketch.inference.internal.objective.EvaluatedPoint;
import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.inference.internal.objective.ScaledProblem;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Compares bounds in the Hessian's norm with the tolerance, and with what rounding explains. */
public final class Tolerance {
  /** An answer further off than this is no answer, even if rounding is to blame. */
  public static final double MOST_EXCUSED = 1e-3;

  /**
   * Beside a few enormous rows, the others may be this many times less accurate than the tolerance.
   */
  private static final double LIGHT_ROW_SLACK = 100;

  /** A sketch's coarse resolution may be its own fault, so it excuses only this relative error. */
  private static final double SKETCH_EXCUSES = 1e-14;

  private final Objective objective;
  private final double relative;

  Tolerance(Objective objective, double relative) {
    this.objective = objective;
    this.relative = relative;
  }

  double relative() {
    return relative;
  }

  /**
   * Returns whether the tolerance asks for more than the predictions can show, so that x needs
   * polishing.
   */
  public boolean beyondPredictions(ModelStep step) {
    return IntStream.range(0, step.step.length)
        .anyMatch(c -> relative * strictness(step, c) < Vectors.EPSILON);
  }

  /**
   * Returns the bound in the Hessian's norm that a correction to a least-squares solution should
   * aim for.
   */
  public double aim(ModelStep step, int output) {
    double goal = relative * size(step, output) * strictness(step, output);
    double rounding = rounding(step, output);
    return Math.max(
        0.9 * (goal - Math.min(rounding, goal / 2)), step.from.precise() ? rounding / 2 : 0);
  }

  /** A set that excludes 0 may leave a residual larger than b. */
  private double size(ModelStep step, int output) {
    ScaledProblem problem = objective.problem;
    double size = problem.size(output);
    return problem.quadratic() && !objective.smooth()
        ? Math.max(size, step.from.residualNorm(output))
        : size;
  }

  /** Enormous rows swell ‖b‖ until it would excuse anything in the others. They show in κ too. */
  private double strictness(ModelStep step, int output) {
    double light = LIGHT_ROW_SLACK * objective.problem.lightShare(output);
    return Math.min(1, Math.max(light, 1 / step.preconditioner.factor.condition()));
  }

  /**
   * The sums of a plain pass round by about ε‖a‖‖r‖/4 in each column a, which R⁻¹ magnifies by κ.
   */
  double gradientNoise(ModelStep step, int output) {
    double condition = step.preconditioner.factor.condition();
    return step.from.precise()
        ? 0
        : Vectors.EPSILON / 4 * condition * step.from.residualNorm(output);
  }

  /** Returns what the rounding of x and of the pass may add to the error, in the Hessian's norm. */
  private double rounding(ModelStep step, int output) {
    EvaluatedPoint point = step.from;
    double terms =
        point.precise()
            ? point.termNorm(output) + Math.sqrt(2 * objective.ridge(point.x[output]))
            : step.preconditioner.factor.scaledNorm(point.x[output]);
    // Only the squared loss has exact derivatives, and only without a constraint are they all that
    // counts.
    double rows =
        objective.problem.quadratic() && objective.smooth()
            ? 0
            : size(step, output) * Math.sqrt(point.meanCurvature());
    return Vectors.EPSILON * (terms + rows) + gradientNoise(step, output);
  }

  /**
   * Takes a bound for each output, and the factor from the Hessian's norm to that of the
   * predictions.
   */
  Judgement compare(ModelStep step, double[] bounds, double gain) {
    int outputs = bounds.length;
    double[] sizes = new double[outputs];
    double[] roundings = new double[outputs];
    for (int c = 0; c < outputs; c++) {
      sizes[c] = size(step, c);
      roundings[c] = rounding(step, c);
    }
    double[] totals = Vectors.plus(bounds, 1, roundings);
    if (objective.coupled) {
      for (double[] shared : List.of(sizes, roundings, totals)) {
        Arrays.fill(shared, Vectors.norm(shared));
      }
    }
    double error = 0;
    double shortfall = 0;
    double overRounding = 0;
    boolean needsPrecision = false;
    boolean noisy = false;
    for (int c = 0; c < outputs; c++) {
      double unit = gain / sizes[c];
      double intercept = objective.problem.interceptRounding(step.from.x, c);
      double own = totals[c] == 0 ? 0 : unit * totals[c] + intercept;
      own = Double.isNaN(own) ? Double.POSITIVE_INFINITY : own;
      error = Math.max(error, own);
      double strictness = strictness(step, c);
      if (own > relative * strictness) {
        double floor = unit * roundings[c] + intercept;
        double resolution = unit * step.resolutions[c] / Math.min(1, step.length);
        double excuse =
            floor
                + (step.preconditioner.exact() ? resolution : Math.min(resolution, SKETCH_EXCUSES));
        boolean excusable = step.from.precise() && own <= MOST_EXCUSED * strictness;
        shortfall = Math.max(shortfall, own / strictness);
        overRounding = Math.max(overRounding, excusable ? own / excuse : Double.POSITIVE_INFINITY);
        needsPrecision |= !step.from.precise() && floor + resolution > relative * strictness / 2;
        noisy |= needsPrecision && own < 8 * (floor + resolution);
      }
    }
    double gap = Gap.of(objective, step, totals);
    if (!Gap.small(objective, step.from, gap, Math.max(relative, error))) {
      shortfall = Math.max(shortfall, error);
      overRounding = Double.POSITIVE_INFINITY;
    }
    return new Judgement(error, shortfall, overRounding, needsPrecision, noisy, gap);
  }
}
