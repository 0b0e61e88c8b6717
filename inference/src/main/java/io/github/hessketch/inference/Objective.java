package io.github.hessketch.inference;

import io.github.hessketch.inference.internal.penalty.Penalty;
import io.github.hessketch.inference.internal.penalty.Regularisation;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.linalg.internal.pass.ColumnRanges;
import io.github.hessketch.linalg.internal.pass.SquaredLossPass;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One problem's objective on its {@link Design}: the loss, the ridge and the penalty. */
final class Objective {
  final Design design;
  final Penalty penalty;
  final double ridge;
  final boolean coupled;
  private final int threads;
  private final Progress progress;
  private @Nullable Point best;

  /** Each column's largest absolute value, found on first need. */
  private double @Nullable [] magnitudes;

  Objective(Design design, Regularisation terms, int threads, Progress progress) {
    this.design = design;
    this.threads = threads;
    this.progress = progress;
    penalty = terms.penalty(design.targetScales, design.free, null);
    ridge = terms.ridge();
    coupled = terms.couplesOutputs();
  }

  /** Makes one pass at a feasible x. */
  Point evaluate(double[][] x, boolean precise) {
    return evaluate(x, precise, null);
  }

  /** Also measures the step that led to x, if it is given. */
  Point evaluate(double[][] x, boolean precise, double @Nullable [] step) {
    progress.countPasses(1);
    Point point =
        design.quadratic() && !precise
            ? squaredLoss(design.rows, x, true)
            : design.rows.run(new GradientPass(design.loss, precise, x, step), threads).finish(x);
    double value = value(point);
    // Of two points that rounding cannot tell apart, the later is the better.
    if (Double.isFinite(value)
        && (best == null || value <= value(best) + 1e-13 * Math.abs(value))) {
      best = point;
    }
    return point;
  }

  /** Multiplies by the Gram matrix of the rows plus the ridge, in one pass. */
  ConjugateGradients.Products hessianTimes(RowSource rows, double[][] v) {
    progress.countPasses(1);
    Point sum = squaredLoss(rows, v, false);
    double[] energies = new double[v.length];
    Arrays.setAll(energies, c -> 2 * smoothValue(sum, c));
    return new ConjugateGradients.Products(
        Vectors.plus(new double[v.length][rows.columns()], -1, descent(sum)), energies);
  }

  private Point squaredLoss(RowSource rows, double[][] x, boolean useTargets) {
    SquaredLossPass.Sums sums = rows.run(new SquaredLossPass(x, useTargets), threads);
    return new Point(x, sums.descent, sums.losses);
  }

  /** Returns whether no row's loss grows without bound along a step. */
  boolean noRowResists(double[] step) {
    if (magnitudes == null) {
      progress.countPasses(1);
      magnitudes = ColumnRanges.of(design.rows, threads).magnitudes();
    }
    progress.countPasses(1);
    return RayCheck.passes(design.loss, design.rows, magnitudes, step, threads);
  }

  /** Returns the evaluated point with the lowest objective. */
  @Nullable Point best() {
    return best;
  }

  /** Returns the negative gradient of the loss and the ridge. */
  double[][] descent(Point point) {
    if (ridge == 0) {
      return point.descent;
    }
    double[][] descent = Vectors.plus(point.descent, -ridge, point.x);
    for (int c = 0; c < descent.length; c++) {
      System.arraycopy(point.descent[c], 0, descent[c], 0, design.free);
    }
    return descent;
  }

  /** Returns one output's loss and ridge. */
  double smoothValue(Point point, int output) {
    if (ridge == 0) {
      return point.losses[output];
    }
    double[] x = point.x[output];
    double root = Math.sqrt(ridge) * Vectors.norm(Arrays.copyOfRange(x, design.free, x.length));
    return point.losses[output] + root * root / 2;
  }

  private double value(Point point, int output) {
    return smoothValue(point, output) + penalty.value(output, point.x[output]);
  }

  /** Returns the objective in the iterations' units. */
  double value(Point point) {
    double total = 0;
    for (int c = 0; c < point.x.length; c++) {
      total += value(point, c);
    }
    return total;
  }

  /** Returns the objective in the caller's units. */
  double reportedValue(Point point) {
    double total = 0;
    for (int c = 0; c < point.x.length; c++) {
      total += inCallersUnits(value(point, c), c);
    }
    return total;
  }

  /** Returns the duality gap in the caller's units, or NaN. */
  double reportedGap(Point point) {
    double[] headroom = new double[point.x.length];
    for (int c = 0; c < headroom.length; c++) {
      headroom[c] = value(point, c) - design.targets.lossInfimum;
    }
    double[] gaps = penalty.gap(point.x, descent(point), headroom);
    double total = 0;
    double most = 0;
    for (int c = 0; c < gaps.length; c++) {
      total += inCallersUnits(gaps[c], c);
      most += inCallersUnits(headroom[c], c);
    }
    return Math.max(0, Math.min(total, most));
  }

  private double inCallersUnits(double value, int output) {
    return value * design.targetScales[output] * design.targetScales[output];
  }
}
