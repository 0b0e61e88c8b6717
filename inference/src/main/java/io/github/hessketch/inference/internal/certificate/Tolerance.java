package io.github.hessketch.inference.internal.certificate;

import io.github.hessketch.inference.internal.objective.EvaluatedPoint;
import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.inference.internal.objective.ScaledProblem;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.Arrays;
import java.util.List;

/** Compares bounds in the Hessian's norm with the tolerance, and with what rounding explains. */
public final class Tolerance {
  /** An answer further off than this is no answer, even if rounding is to blame. */
  public static final double MOST_EXCUSED = 1e-3;

  /** A sketch's coarse resolution may be its own fault, so it excuses only this relative error. */
  private static final double SKETCH_EXCUSES = 1e-14;

  /** A plain pass's rounding keeps the bound from falling below a few times itself. */
  private static final double NOISY = 8;

  /** Rounding leaves up to about this share of b in a fit that is exact. */
  private static final double EXACT_FIT = 1e-12;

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
    for (int c = 0; c < step.step.length; c++) {
      if (relative * strictness(step, c) < Vectors.EPSILON) {
        return true;
      }
    }
    return false;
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

  /**
   * Where the squared loss fits exactly, each entry of the gradient is rounding and may have either
   * sign. But ‖A(x − x*)‖² is at most twice the objective. Returns that bound plus the rounding of
   * the residuals if it meets the tolerance, else NaN.
   */
  double ofExactFit(EvaluatedPoint point, double rounding) {
    double error = 0;
    for (int c = 0; c < point.x.length; c++) {
      double distance = Math.sqrt(2 * objective.value(point, c));
      double own = rounding + (distance == 0 ? 0 : distance / objective.problem.size(c));
      boolean met =
          objective.problem.quadratic()
              && own <= Math.max(relative, EXACT_FIT) * objective.problem.lightShare(c);
      error = met ? Math.max(error, own) : Double.NaN;
    }
    return error;
  }

  private double size(ModelStep step, int output) {
    return size(objective, step.from, output);
  }

  /** A set that excludes 0 may leave a residual larger than b. */
  static double size(Objective objective, EvaluatedPoint point, int output) {
    ScaledProblem problem = objective.problem;
    double size = problem.size(output);
    return !problem.loss.logarithmic() && !objective.smooth()
        ? Math.max(size, point.misfit(output))
        : size;
  }

  /**
   * A few enormous rows swell ‖b‖ until it would excuse anything in the others, so it counts
   * without them. If least squares cannot fit them, they set the size of every prediction, and do
   * count.
   */
  private double strictness(ModelStep step, int output) {
    double light = objective.problem.lightShare(output);
    return light < 1 && objective.problem.quadratic()
        ? Math.min(1, Math.max(light, step.from.residualNorm(output) / size(step, output)))
        : light;
  }

  /** A constraint keeps the other rows' predictions small even beside rows that it cannot fit. */
  private double mostExcused(ModelStep step, int output) {
    double most = MOST_EXCUSED * strictness(step, output);
    double inLightRows = MOST_EXCUSED * objective.problem.lightShare(output);
    return objective.smooth() ? most : Math.min(most, Math.max(inLightRows, EXACT_FIT));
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

  /** Returns the length of x in the Hessian's norm if no terms cancelled. */
  double terms(ModelStep step, int output) {
    EvaluatedPoint point = step.from;
    return point.precise()
        ? point.termNorm(output) + Math.sqrt(2 * objective.ridge(point.x[output]))
        : step.preconditioner.factor.scaledNorm(point.x[output]);
  }

  /** Returns what the rounding of x and of the pass may add to the error, in the Hessian's norm. */
  public double rounding(ModelStep step, int output) {
    return roundingOfRows(step, output) + gradientNoise(step, output);
  }

  /** Returns the part of that which is in the rows' own predictions and derivatives. */
  private double roundingOfRows(ModelStep step, int output) {
    EvaluatedPoint point = step.from;
    double terms = terms(step, output);
    // Each row's derivative is rounded too, except in a precise pass of plain least squares.
    if (objective.problem.loss.logarithmic()) {
      terms += size(step, output) * Math.sqrt(point.meanCurvature());
    } else if (!objective.problem.quadratic() || !objective.smooth()) {
      terms += point.residualNorm(output);
    }
    return Vectors.EPSILON * terms;
  }

  /**
   * A derivative that levels off keeps its rounding where the curvature has gone, so the weakest
   * direction magnifies it. On an exponential tail the two shrink together.
   */
  private double weakRowsRounding(ModelStep step, int output, double gain) {
    return objective.problem.loss.logarithmic()
        ? 0
        : Vectors.EPSILON
            * step.from.residualNorm(output)
            * (gain * Math.sqrt(step.from.meanCurvature()) - 1);
  }

  /**
   * Takes a bound for each output.
   *
   * @param gain the factor from the Hessian's norm to that of the predictions
   * @param blur what rounding x moves the predictions by, where that was measured
   * @param withGap whether to find the gap, and let it refute the bounds
   */
  Judgement compare(ModelStep step, double[] bounds, double gain, double blur, boolean withGap) {
    int outputs = bounds.length;
    double[] sizes = new double[outputs];
    double[] roundings = new double[outputs];
    Arrays.setAll(sizes, c -> size(step, c));
    Arrays.setAll(roundings, c -> rounding(step, c) + weakRowsRounding(step, c, gain));
    double[] totals = Vectors.plus(bounds, 1, roundings);
    for (double[] shared :
        objective.coupled ? List.of(sizes, roundings, totals) : List.<double[]>of()) {
      Arrays.fill(shared, Vectors.norm(shared));
    }
    Judgement judgement = Judgement.EXACT;
    for (int c = 0; c < outputs; c++) {
      double intercept = objective.problem.interceptRounding(step.from.x, c);
      double outside = blur + intercept * objective.problem.shiftedShare(c);
      // Even an exact fit is to the targets less their offsets, as rounded.
      judgement =
          judgement.and(
              totals[c] == 0
                  ? Judgement.within(objective.problem.hasOffsets ? Vectors.EPSILON : 0)
                  : compare(
                      step,
                      c,
                      (gain * totals[c] + outside) / sizes[c],
                      (gain * roundings[c] + outside) / sizes[c],
                      gain / sizes[c]));
    }
    if (!withGap || objective.smooth()) {
      return judgement;
    }
    if (judgement.certified() && Gap.refutes(objective, step, totals)) {
      judgement = Judgement.UNBOUNDED;
    }
    for (int c = 0; c < outputs; c++) {
      // A gradient's noise moves the gap by itself times the error, which a certified one covers.
      roundings[c] = judgement.certified() ? roundingOfRows(step, c) : roundings[c];
      roundings[c] +=
          objective.problem.interceptRounding(step.from.x, c)
              * Math.sqrt(step.from.meanCurvature());
    }
    return judgement.withGap(Gap.of(objective, step, totals, roundings, judgement.certified()));
  }

  /**
   * Takes one output's relative error, the part of it that is rounding, and the unit of the
   * Hessian's norm.
   */
  private Judgement compare(ModelStep step, int output, double error, double floor, double unit) {
    double strictness = strictness(step, output);
    if (!Double.isFinite(error)) {
      return Judgement.UNBOUNDED;
    }
    if (error <= relative * strictness) {
      return Judgement.within(error);
    }
    double resolution = unit * step.resolutions[output] / Math.min(1, step.length);
    double excuse =
        floor + (step.preconditioner.exact() ? resolution : Math.min(resolution, SKETCH_EXCUSES));
    boolean excusable = step.from.precise() && error <= mostExcused(step, output);
    boolean needsPrecision = !step.from.precise() && floor + resolution > relative * strictness / 2;
    return new Judgement(
        error,
        error / strictness,
        excusable ? error / excuse : Double.POSITIVE_INFINITY,
        needsPrecision,
        needsPrecision && error < NOISY * (floor + resolution),
        Double.NaN);
  }
}
