package io.github.hessketch.inference.internal.objective;

import io.github.hessketch.inference.internal.SolveLog;
import io.github.hessketch.inference.internal.penalty.NoPenalty;
import io.github.hessketch.inference.internal.penalty.Penalty;
import io.github.hessketch.inference.internal.penalty.Regularisation;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.kernel.Compensated;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.linalg.internal.pass.SquaredLossPass;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One problem's objective on its {@link ScaledProblem}: the loss, the ridge and the penalty. It is
 * immutable, and counts its passes in the solve's log.
 */
public final class Objective {
  public final ScaledProblem problem;
  public final Penalty penalty;

  /** The ridge on each coordinate. */
  public final double[] ridges;

  /** Whether the penalty ties the outputs together, so that they share one error. */
  public final boolean coupled;

  public final int threads;
  public final SolveLog log;

  /**
   * A row is saturated once its derivative is below this share of the mean curvature. Leaving it
   * out moves the rows that are not certain by less than the root of that.
   */
  private static final double SATURATED = RowCurvatures.CERTAIN * RowCurvatures.CERTAIN;

  /** The share below which rows are left out; 0 while all count. */
  private final double saturation;

  /** The artificial curvature of linear rows, as {@link RowCurvatures#ARTIFICIAL} defines it. */
  private final double artificial;

  /** With {@code deviations}, one for each column of A, the terms apply to xⱼσⱼ. */
  public Objective(
      ScaledProblem problem,
      Regularisation terms,
      double @Nullable [] deviations,
      int threads,
      SolveLog log) {
    this.problem = problem;
    this.threads = threads;
    this.log = log;
    penalty = terms.penalty(problem.targetScales, problem.free, deviations);
    coupled = terms.couplesOutputs();
    ridges = terms.ridges(problem.rows.columns(), problem.free, deviations);

    saturation = 0;
    artificial = RowCurvatures.ARTIFICIAL;
  }

  private Objective(
      Objective other,
      ScaledProblem problem,
      Penalty penalty,
      double[] ridges,
      double saturation,
      double artificial) {
    this.problem = problem;
    this.penalty = penalty;
    this.ridges = ridges;
    this.saturation = saturation;
    this.artificial = artificial;
    coupled = other.coupled;

    threads = other.threads;
    log = other.log;
  }

  /** Returns the objective on some coordinates, given the penalty on those. It takes a pass. */
  public Objective select(int[] coordinates, Penalty own) {
    log.countPasses(1);
    return on(problem.select(coordinates), coordinates, own);
  }

  /** As {@link #select}, on the problem of an earlier selection of the same coordinates. */
  public Objective on(ScaledProblem selected, int[] coordinates, Penalty own) {
    double[] ownRidges = Arrays.stream(coordinates).mapToDouble(j -> ridges[j]).toArray();
    return new Objective(this, selected, own, ownRidges, saturation, artificial);
  }

  /** Returns the objective whose gradient and Hessian leave out the saturated rows. */
  public Objective withoutSaturatedRows() {
    return new Objective(this, problem, penalty, ridges, SATURATED, artificial);
  }

  /** Returns the objective that leaves out fewer of them. */
  public Objective withMoreRows() {
    return new Objective(this, problem, penalty, ridges, saturation * saturation, artificial);
  }

  /** Returns whether linear rows have more than ε of a curved row's curvature left to take. */
  public boolean canReduceArtificialCurvature() {
    return artificial > Vectors.EPSILON;
  }

  /** Returns the objective whose Hessian gives linear rows less curvature. */
  public Objective withLessArtificialCurvature() {
    return new Objective(
        this, problem, penalty, ridges, saturation, artificial * RowCurvatures.ARTIFICIAL);
  }

  /** Returns whether there is neither a constraint nor a penalty beyond the ridge. */
  public boolean smooth() {
    return penalty instanceof NoPenalty;
  }

  /** Makes one pass at a feasible x. The anchor is where the Hessian in use was factored. */
  public EvaluatedPoint evaluate(double[][] x, boolean precise, RowCurvatures anchor) {
    log.countPasses(1);
    if (!problem.quadratic()) {
      RowCurvatures.Rule rule =
          new RowCurvatures.Rule(problem.loss, saturation * Math.min(1, anchor.mean), artificial);
      GradientSums sums = GradientPass.run(problem.rows, x[0], precise, rule, anchor, threads);
      double mean = Math.max(problem.leastMeanCurvature(), sums.curvatures / problem.totalWeight());
      return new EvaluatedPoint(x, sums, new RowCurvatures(rule, x[0], mean), anchor);
    }
    if (precise) {
      return new EvaluatedPoint(
          x, problem.rows.run(new PreciseSquaredPass(x, true), threads), anchor, anchor);
    }
    SquaredLossPass.Sums sums = problem.rows.run(new SquaredLossPass(x, true), threads);
    return fromSums(x, sums.descent, sums.losses, anchor);
  }

  /**
   * Takes the squared loss and its negative gradient, by output, from a plain pass made elsewhere.
   */
  public EvaluatedPoint fromSums(
      double[][] x, double[][] descent, double[] losses, RowCurvatures anchor) {
    return new EvaluatedPoint(x, new GradientSums(descent, losses, false), anchor, anchor);
  }

  /** Evaluates a feasible point near a guess, or the one nearest the origin if that is better. */
  public EvaluatedPoint startNear(double[][] guess, RowCurvatures anchor) {
    EvaluatedPoint point = evaluate(penalty.feasible(guess), false, anchor);
    if (value(point) <= problem.lossAtOrigin()) {
      return point;
    }
    EvaluatedPoint origin = evaluate(penalty.feasible(problem.origin()), false, anchor);
    EvaluatedPoint start = value(point) <= value(origin) ? point : origin;
    if (!problem.quadratic() && value(start) == Double.POSITIVE_INFINITY) {
      throw new InvalidInputException(
          problem.hasOffsets && Double.isInfinite(problem.lossAtOrigin())
              ? "the loss overflows at the offsets; an offset is added to the logarithm of the mean, so give an exposure"
                  + " as its logarithm, or with withExposure or --exposure"
              : "the loss overflows at the feasible coefficients nearest to 0; rescale A, the offsets or the constraint");
    }
    return start;
  }

  /**
   * Returns the minimiser x of the squared loss and the ridge without a pass, from a point and the
   * image Rp of its exact Newton step. The objective falls by ‖Rp‖²/2.
   */
  public EvaluatedPoint stationary(EvaluatedPoint from, double[][] x, double[][] image) {
    double[][] descent = new double[x.length][ridges.length];
    double[] losses = new double[x.length];
    for (int c = 0; c < x.length; c++) {
      for (int j = 0; j < ridges.length; j++) {
        descent[c][j] = ridges[j] * x[c][j];
      }
      double fall = Vectors.dot(image[c], image[c]) / 2;
      losses[c] = Math.max(0, from.sums.losses[c] + ridge(from.x[c]) - fall - ridge(x[c]));
    }
    return fromSums(x, descent, losses, from.curvatures());
  }

  /**
   * Returns whether there are saturated rows, and the other rows have converged. Until then they
   * stay, since their curvature may be all that keeps a step from going too far. Rows that balance
   * one another fade together, so the decrement must be a tenth of what one such row would cause.
   *
   * @param decrement the length of Newton's step from the point, in the Hessian's norm
   * @param noise how much of that may be rounding
   */
  public boolean mayDropSaturatedRows(EvaluatedPoint point, double decrement, double noise) {
    double cutoff = SATURATED * Math.min(1, point.meanCurvature());
    return saturation == 0
        && point.sums.leastEscaping <= cutoff
        && decrement <= Math.max(noise, Math.sqrt(cutoff * problem.meanWeight()) / 10);
  }

  /** Returns what an output's error is relative to. A constraint may leave a residual above ‖b‖. */
  public double size(EvaluatedPoint point, int output) {
    double size = problem.size(output);
    return problem.loss.logarithmic() || smooth() ? size : Math.max(size, point.misfit(output));
  }

  /**
   * Returns whether the objective is so near 0 that every row is certain, here and so at the
   * optimum.
   */
  public boolean allCertain(EvaluatedPoint point) {
    double least = RowCurvatures.CERTAIN * problem.leastMeanCurvature();
    return !problem.quadratic()
        && !problem.targets.anyHeld
        && value(point) <= least * problem.targets.leastWeight
        && !allowsRays()
        && !problem.interceptSeparates();
  }

  /** Multiplies by the Gram matrix of the rows plus the ridge, in one pass. */
  public HessianProducts hessianTimes(RowSource rows, double[][] v) {
    log.countPasses(1);
    return HessianProducts.of(rows, ridges, v, threads);
  }

  /** Returns the part of a direction that neither the ridge nor the penalty stops. */
  public double[] ray(double[] direction) {
    double[] ray = penalty.ray(direction).clone();
    for (int j = 0; j < ray.length; j++) {
      ray[j] = ridges[j] > 0 ? 0 : ray[j];
    }
    return ray;
  }

  /** Returns whether any coefficient but the intercept can grow for ever at no cost. */
  public boolean allowsRays() {
    return unboundedCoordinates().length > problem.free;
  }

  /** Returns the coordinates that can grow or fall for ever at no cost, with any intercept. */
  public int[] unboundedCoordinates() {
    double[] ones = new double[ridges.length];
    Arrays.fill(ones, problem.free, ones.length, 1);
    double[] up = ray(ones);
    double[] down = ray(Vectors.times(-1, ones));
    return IntStream.range(0, ones.length)
        .filter(j -> j < problem.free || up[j] != 0 || down[j] != 0)
        .toArray();
  }

  /** Returns the negative gradient of the loss and the ridge. */
  public double[][] descent(EvaluatedPoint point) {
    double[][] descent = new double[point.x.length][ridges.length];
    for (int c = 0; c < descent.length; c++) {
      for (int j = 0; j < ridges.length; j++) {
        descent[c][j] = point.descent[c][j] - ridges[j] * point.x[c][j];
      }
    }
    return descent;
  }

  /** Returns what rounding has left out of {@link #descent}; 0 unless the pass was precise. */
  public double[][] descentLow(EvaluatedPoint point) {
    double[][] low = new double[point.x.length][ridges.length];
    for (int c = 0; c < low.length && point.precise(); c++) {
      for (int j = 0; j < ridges.length; j++) {
        double loss = point.descent[c][j];
        double ridge = ridges[j] * point.x[c][j];
        low[c][j] =
            Compensated.sumError(point.sums.descent[c][j], point.sums.descentLow[c][j], loss)
                + Compensated.sumError(loss, -ridge, loss - ridge);
      }
    }
    return low;
  }

  /** Returns the ridge's term for one output's coefficients. */
  public double ridge(double[] x) {
    double sum = 0;
    for (int j = 0; j < x.length; j++) {
      sum += ridges[j] * x[j] * x[j];
    }
    return sum / 2;
  }

  /** Returns one output's share of the objective, in the iterations' units. */
  public double value(EvaluatedPoint point, int output) {
    double[] x = point.x[output];
    return point.sums.losses[output] + ridge(x) + penalty.value(output, x);
  }

  /** Returns the objective in the iterations' units. */
  public double value(EvaluatedPoint point) {
    double total = 0;
    for (int c = 0; c < point.x.length; c++) {
      total += value(point, c);
    }
    return total;
  }

  /** Returns the size of the objective if none of its terms cancelled. */
  public double magnitude(EvaluatedPoint point) {
    return value(point)
        + (problem.quadratic() ? 0 : point.sums.absoluteLosses - point.sums.losses[0]);
  }

  /** Returns how far each output's objective is above a lower bound of its loss. */
  public double[] headroom(EvaluatedPoint point) {
    double[] headroom = new double[point.x.length];
    for (int c = 0; c < headroom.length; c++) {
      headroom[c] = value(point, c) - problem.targets.lossInfimum;
    }
    return headroom;
  }

  /** Returns the objective in the caller's units. */
  public double reportedValue(EvaluatedPoint point) {
    double total = 0;
    for (int c = 0; c < point.x.length; c++) {
      total += inCallersUnits(value(point, c), c);
    }
    return total;
  }

  /** Converts a share of the objective. */
  public double inCallersUnits(double value, int output) {
    return value * problem.targetScales[output] * problem.targetScales[output];
  }
}
