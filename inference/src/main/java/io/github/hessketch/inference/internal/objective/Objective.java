package io.github.hessketch.inference.internal.objective;

import io.github.hessketch.inference.internal.SolveLog;
import io.github.hessketch.inference.internal.penalty.NoPenalty;
import io.github.hessketch.inference.internal.penalty.Penalty;
import io.github.hessketch.inference.internal.penalty.Regularisation;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.linalg.internal.pass.SquaredLossPass;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One problem's objective on its {@link ScaledProblem}: the loss, the ridge and the penalty. */
public final class Objective {
  public final ScaledProblem problem;
  public final Penalty penalty;

  /** The ridge on each coordinate. */
  public final double[] ridges;

  /** Whether the penalty ties the outputs together, so that they share one error. */
  public final boolean coupled;

  /** Whether the user has exempted some column from the ridge and the penalty. */
  public final boolean hasUnpenalised;

  public final int threads;
  public final SolveLog log;

  /**
   * A row's loss is spent below this share of the mean curvature. Leaving it out moves the rows
   * that are not certain by less than the root of that.
   */
  private static final double SPENT = RowCurvatures.CERTAIN * RowCurvatures.CERTAIN;

  /** Rows that keep one another in check fade together, so all must be well below the cutoff. */
  private static final double WELL_BELOW = 0.01;

  /** The share below which rows are left out now. */
  private double spentShare;

  private @Nullable EvaluatedPoint best;
  private @Nullable AnchorRows anchorRows;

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
    hasUnpenalised = terms.hasUnpenalised();
  }

  private Objective(Objective whole, int[] coordinates, Penalty penalty) {
    this.penalty = penalty;
    problem = whole.problem.select(coordinates);
    ridges = Arrays.stream(coordinates).mapToDouble(j -> whole.ridges[j]).toArray();
    coupled = whole.coupled;
    hasUnpenalised = whole.hasUnpenalised;
    threads = whole.threads;
    log = whole.log;
    log.countPasses(1);
  }

  /** Returns the objective on some coordinates, given the penalty on those. */
  public Objective select(int[] coordinates, Penalty own) {
    return new Objective(this, coordinates, own);
  }

  /** Returns whether there is neither a constraint nor a penalty beyond the ridge. */
  public boolean smooth() {
    return penalty instanceof NoPenalty;
  }

  /** Makes one pass at a feasible x. The anchor is where the Hessian in use was factored. */
  public EvaluatedPoint evaluate(double[][] x, boolean precise, RowCurvatures anchor) {
    log.countPasses(1);
    EvaluatedPoint point;
    if (!problem.quadratic()) {
      double cutoff = spentShare * Math.min(1, anchor.mean);
      anchorRows = anchorRows == null ? AnchorRows.of(problem.rows) : anchorRows;
      GradientSums sums =
          new GradientPass(x[0], precise, anchor, cutoff, anchorRows).run(problem.rows, threads);
      double mean = Math.max(problem.leastMeanCurvature(), sums.curvatures / problem.totalWeight());
      point =
          new EvaluatedPoint(x, sums, new RowCurvatures(problem.loss, x[0], cutoff, mean), anchor);
    } else if (precise) {
      point =
          new EvaluatedPoint(
              x, problem.rows.run(new PreciseSquaredPass(x, true), threads), anchor, anchor);
    } else {
      SquaredLossPass.Sums sums = problem.rows.run(new SquaredLossPass(x, true), threads);
      point =
          new EvaluatedPoint(x, new GradientSums(sums.descent, sums.losses, false), anchor, anchor);
    }
    // Of two points that rounding cannot tell apart, the later is the better. A plain pass may
    // be wrong by any amount, or no precise one would have been needed.
    double value = value(point);
    if (Double.isFinite(value)
        && (best == null
            || (precise == best.precise()
                ? value <= value(best) + 1e-13 * magnitude(point)
                : precise))) {
      best = point;
    }
    return point;
  }

  /**
   * Returns the minimiser of the squared loss and the ridge, reached from a point by a known gain
   * in each output.
   */
  public EvaluatedPoint stationary(EvaluatedPoint from, double[][] x, double[] gains) {
    GradientSums sums =
        new GradientSums(new double[x.length][ridges.length], new double[x.length], false);
    for (int c = 0; c < x.length; c++) {
      for (int j = 0; j < ridges.length; j++) {
        sums.descent[c][j] = ridges[j] * x[c][j];
      }
      double smooth = from.sums.losses[c] + ridge(from.x[c]) - gains[c];
      sums.losses[c] = Math.max(0, smooth - ridge(x[c]));
    }
    return new EvaluatedPoint(x, sums, from.curvatures(), from.curvatures());
  }

  /**
   * Begins to leave out spent rows if nothing else is left to gain, and returns whether it did.
   * Until then their curvature may hide a long way down from the model.
   *
   * @param decrement the length of Newton's step from the point, in the Hessian's norm
   * @param rounding how much of that may be rounding
   */
  public boolean dropSpentRows(EvaluatedPoint point, double decrement, double rounding) {
    double cutoff = SPENT * Math.min(1, point.meanCurvature());
    boolean drops =
        spentShare == 0
            && point.sums.leastEscaping <= cutoff
            && decrement
                <= Math.max(rounding, Math.sqrt(WELL_BELOW * cutoff * problem.meanWeight()));
    spentShare = drops ? SPENT : spentShare;
    return drops;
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

  /** Leaves out fewer rows from now on, since one whose loss seemed spent has blocked a step. */
  public void keepMoreRows() {
    spentShare *= spentShare;
  }

  /** Multiplies by the Gram matrix of the rows plus the ridge, in one pass. */
  public HessianProducts hessianTimes(RowSource rows, double[][] v) {
    log.countPasses(1);
    return HessianProducts.of(rows, ridges, v, threads);
  }

  /** As {@link StepEffect#of}. */
  public StepEffect measure(
      EvaluatedPoint from, double[] step, double[] probe, double stepReach, double probeReach) {
    log.countPasses(1);
    return StepEffect.of(
        problem.rows, from.curvatures(), step, probe, stepReach, probeReach, threads);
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
    double[] all = new double[ridges.length];
    Arrays.fill(all, problem.free, all.length, 1);
    return Vectors.largest(ray(all)) > 0 || Vectors.largest(ray(Vectors.times(-1, all))) > 0;
  }

  /** Returns the evaluated point with the lowest objective. */
  public @Nullable EvaluatedPoint best() {
    return best;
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
