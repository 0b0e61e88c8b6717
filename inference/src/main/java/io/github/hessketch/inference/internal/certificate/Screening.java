package io.github.hessketch.inference.internal.certificate;

import io.github.hessketch.inference.Status;
import io.github.hessketch.inference.internal.Roundoff;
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
import org.jspecify.annotations.Nullable;

/**
 * Judges the columns that stay at 0 while a working set is solved for. If the predictions are
 * within e of those at the set's optimum, and no curvature is above c, then the gradient there is
 * within c‖aⱼ‖e of the known one in column j. If no such gradient would move an inactive column,
 * the set's optimum is that of all columns, and the bounds on its error and gap carry over.
 */
public final class Screening {
  /** The {@link Certificate} lets no curvature change by as much as this factor within reach. */
  private static final double DRIFT = 2;

  private final Objective objective;
  private final Penalty.Sparse penalty;
  private final HessianDiagonal columns;

  /** Columns that an earlier, equal one can stand in for. Both would make the Hessian singular. */
  private final BitSet repeated = new BitSet();

  private long[] hashes;

  /** Makes two passes, unless an earlier screening of the same rows has made them. */
  public Screening(Objective objective, Penalty.Sparse penalty, @Nullable Screening earlier) {
    this.objective = objective;
    this.penalty = penalty;
    columns = earlier == null ? HessianDiagonal.plain(objective) : earlier.columns;
    hashes = earlier == null ? new long[0] : earlier.hashes;
    if (Vectors.largest(objective.ridges) == 0) {
      findRepeated();
    }
  }

  private void findRepeated() {
    RowSource rows = objective.problem.original;
    if (hashes.length == 0) {
      objective.log.countPasses(1);
      hashes = rows.run(new ColumnHashes(rows.columns()), objective.threads);
    }
    int free = objective.problem.free;
    Map<Long, Integer> firsts = new HashMap<>(2 * hashes.length);
    for (int j = free; j < free + hashes.length; j++) {
      Integer first = firsts.putIfAbsent(hashes[j - free], j);
      if (first != null && columns.square(first) == columns.square(j) && penalty.merges(first, j)) {
        repeated.set(j);
      }
    }
  }

  /** Guesses how much each inactive column would gain, for its length; it is −∞ for the others. */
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
    double curvature = problem.quadratic() ? 1 : DRIFT * point.greatestCurvature();
    double change = Double.MIN_NORMAL;
    for (int c = 0; c < point.x.length; c++) {
      double derivatives = point.residualNorm(c) * Math.sqrt(point.meanCurvature());
      double size = objective.size(point, c);
      change = Math.max(change, curvature * error * size + Roundoff.ARITHMETIC * derivatives);
    }
    double[] margins = new double[objective.ridges.length];
    for (int j = 0; j < margins.length; j++) {
      margins[j] = columns.square(j) == 0 ? 0 : change * Math.sqrt(columns.square(j));
    }
    return excess(objective.descent(point), margins, working);
  }

  /**
   * Takes how the solve of a working set ended to the same point among all columns.
   *
   * @param doubts what {@link #doubts} says of a solve to the full tolerance, if anything
   * @param otherwise the status if the set has converged but the whole cannot be certified
   */
  public Outcome extend(
      Outcome part,
      BitSet working,
      EvaluatedPoint point,
      double @Nullable [] doubts,
      double tolerance,
      Status otherwise) {
    boolean converged = part.status() == Status.CONVERGED;
    if (converged && doubts != null && Arrays.stream(doubts).allMatch(doubt -> doubt <= 0)) {
      return new Outcome(Status.CONVERGED, point, part.error(), part.gap());
    }
    double error = converged ? errorOfExactFit(point, part.error(), tolerance) : Double.NaN;
    Outcome.warnOfRounding(objective.log, error, tolerance);
    double[] headroom = objective.headroom(point);
    Arrays.setAll(headroom, c -> objective.inCallersUnits(headroom[c], c));
    double gap = part.gap() + Math.max(0, Arrays.stream(headroom).sum());
    double[] ray = new double[part.ray().length == 0 ? 0 : objective.ridges.length];
    for (int k = 0, j = working.nextSetBit(0);
        k < part.ray().length;
        j = working.nextSetBit(j + 1)) {
      ray[j] = part.ray()[k++];
    }
    Status status = converged || part.status() == Status.STALLED ? otherwise : part.status();
    return new Outcome(Double.isNaN(error) ? status : Status.CONVERGED, point, error, gap, ray);
  }

  /**
   * Where the squared loss fits exactly, each entry of the gradient is rounding and may have either
   * sign. But ‖A(x − x*)‖² is at most twice the objective. Returns that bound plus the rounding of
   * the residuals if it meets the tolerance, else NaN.
   */
  private double errorOfExactFit(EvaluatedPoint point, double rounding, double tolerance) {
    ScaledProblem problem = objective.problem;
    double error = problem.quadratic() ? 0 : Double.NaN;
    for (int c = 0; c < point.x.length; c++) {
      double distance = Math.sqrt(2 * objective.value(point, c));
      double own = rounding + (distance == 0 ? 0 : distance / problem.size(c));
      boolean met = own <= Math.max(tolerance, Roundoff.NEGLIGIBLE) * problem.lightShare(c);
      error = met ? Math.max(error, own) : Double.NaN;
    }
    return error;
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
