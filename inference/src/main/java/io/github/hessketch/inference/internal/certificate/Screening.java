package io.github.hessketch.inference.internal.certificate;

import io.github.hessketch.inference.internal.objective.ColumnHashes;
import io.github.hessketch.inference.internal.objective.EvaluatedPoint;
import io.github.hessketch.inference.internal.objective.HessianDiagonal;
import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.inference.internal.objective.ScaledProblem;
import io.github.hessketch.inference.internal.penalty.Penalty;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

/**
 * Judges the columns that rest at 0 while a working set is solved for. If the predictions are
 * within e of those at the set's optimum, and no curvature is above c, then the gradient there is
 * within c‖aⱼ‖e of the known one in column j. If no such gradient would move a resting column, the
 * set's optimum is that of all columns, and the bounds on its error and gap carry over.
 */
public final class Screening {
  /** A pass's sum for a column a is off by a few ε‖a‖‖r‖, and by ε‖a‖‖r‖/4 as a rule. */
  private static final double PASS_ROUNDING = 4 * Vectors.EPSILON;

  /** The {@link Certificate} lets no curvature change by as much as this factor within reach. */
  private static final double DRIFT = 2;

  private final Objective objective;
  private final Penalty.Sparse penalty;
  private final HessianDiagonal columns;

  /** Columns that an earlier, equal one can stand in for. Both would make the Hessian singular. */
  private final BitSet repeated = new BitSet();

  /** Makes two passes. */
  public Screening(Objective objective, Penalty.Sparse penalty) {
    this.objective = objective;
    this.penalty = penalty;
    columns = HessianDiagonal.plain(objective);
    if (Vectors.largest(objective.ridges) == 0) {
      findRepeated();
    }
  }

  private void findRepeated() {
    RowSource rows = objective.problem.original;
    objective.log.countPasses(1);
    long[] hashes = rows.run(new ColumnHashes(rows.columns()), objective.threads);
    int free = objective.problem.free;
    Map<Long, Integer> firsts = new HashMap<>(2 * hashes.length);
    for (int j = free; j < free + hashes.length; j++) {
      Integer first = firsts.putIfAbsent(hashes[j - free], j);
      if (first != null && columns.square(first) == columns.square(j) && penalty.merges(first, j)) {
        repeated.set(j);
      }
    }
  }

  /** Guesses how much each resting column would gain, for its length; it is −∞ for the others. */
  public double[] gains(EvaluatedPoint point, BitSet working) {
    double[][] descent = objective.descent(point);
    // The intercept may not be fitted yet, and would follow any move.
    for (double[] own : descent) {
      for (int j = objective.problem.free; j < own.length; j++) {
        own[j] -= columns.centre(j) * own[0];
      }
    }
    return excess(descent, new double[descent[0].length], working);
  }

  /** Bounds the same at the optimum of the working set, from a point with this certified error. */
  public double[] doubts(EvaluatedPoint point, double error, BitSet working) {
    ScaledProblem problem = objective.problem;
    double curvature =
        problem.quadratic()
            ? 1
            : DRIFT
                * HessianDiagonal.of(objective, point.curvatures(), new double[0])
                    .greatestCurvature();
    double change = Double.MIN_NORMAL;
    for (int c = 0; c < point.x.length; c++) {
      double derivatives = point.residualNorm(c) * Math.sqrt(point.meanCurvature());
      double size = Tolerance.size(objective, point, c);
      change = Math.max(change, curvature * error * size + PASS_ROUNDING * derivatives);
    }
    double[] margins = new double[objective.ridges.length];
    for (int j = 0; j < margins.length; j++) {
      margins[j] = columns.square(j) == 0 ? 0 : change * Math.sqrt(columns.square(j));
    }
    return excess(objective.descent(point), margins, working);
  }

  private double[] excess(double[][] descent, double[] margins, BitSet working) {
    double[] excess = new double[margins.length];
    Arrays.fill(excess, Double.NEGATIVE_INFINITY);
    for (int c = 0; c < descent.length; c++) {
      double[] own = penalty.excess(c, descent[c], margins, working);
      for (int j = working.nextClearBit(0); j < own.length; j = working.nextClearBit(j + 1)) {
        double length = Math.sqrt(columns.spread(j) + objective.ridges[j]);
        // A zero column that cannot gain is of no use, and a gain that is not known must count.
        double gain = length == 0 && own[j] <= 0 ? Double.NEGATIVE_INFINITY : own[j] / length;
        excess[j] = Math.max(excess[j], Double.isNaN(gain) ? Double.POSITIVE_INFINITY : gain);
      }
    }
    repeated.stream().forEach(j -> excess[j] = Double.NEGATIVE_INFINITY);
    return excess;
  }
}
