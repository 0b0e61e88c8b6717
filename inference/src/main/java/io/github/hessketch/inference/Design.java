package io.github.hessketch.inference;

import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.Tile;
import io.github.hessketch.linalg.internal.TileMap;
import io.github.hessketch.linalg.internal.kernel.PreciseSum;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.linalg.internal.pass.ColumnRanges;
import io.github.hessketch.linalg.internal.pass.ColumnShifts;
import java.util.Arrays;

/**
 * A problem's data in the coordinates that the iterations use. An intercept is a first column of
 * ones, beside which columns and targets that lie far from 0 are shifted to it. Targets of extreme
 * size are divided by a power of two. All of this is exact, and done tile by tile: A is not copied.
 */
final class Design {
  /** Curvature below this would look like lost rank. */
  private static final double LEAST_CURVATURE = 1e-20;

  final Loss loss;

  /** The rows as the caller gave them. */
  final RowSource original;

  /** The rows in the iterations' coordinates. */
  final RowSource rows;

  /** The number of leading coordinates that no penalty touches: 1 with an intercept, else 0. */
  final int free;

  final double[] targetScales;
  final TargetScan.Summary targets;
  private final double[] targetShifts;
  private final double[] columnShifts;

  Design(Problem problem, boolean commonScale, int threads) {
    loss = problem.loss();
    original = problem.rows();
    free = problem.hasIntercept() ? 1 : 0;
    int k = original.outputs();
    targetShifts = new double[k];
    targetScales = new double[k];
    Arrays.fill(targetScales, 1);
    TargetScan.Summary raw = TargetScan.of(original, loss, targetShifts, targetScales, threads);
    boolean moved = loss == Loss.SQUARED && chooseTargetUnits(raw, commonScale);
    targets = moved ? TargetScan.of(original, loss, targetShifts, targetScales, threads) : raw;
    RowSource view =
        moved ? original.map(original.columns(), k, inUnits(targetShifts, targetScales)) : original;
    if (free > 0) {
      double[] shifts = ColumnShifts.of(original, threads);
      columnShifts = shifts;
      rows = view.withOnes(shifts);
    } else {
      columnShifts = new double[0];
      rows = view;
    }
  }

  /** Returns whether any target needs a shift or a scale. */
  private boolean chooseTargetUnits(TargetScan.Summary raw, boolean commonScale) {
    double[] sizes = new double[targetScales.length];
    for (int c = 0; c < sizes.length; c++) {
      targetShifts[c] = free > 0 ? ColumnRanges.exactShift(raw.lowest[c], raw.highest[c]) : 0;
      sizes[c] = Math.max(raw.highest[c] - targetShifts[c], targetShifts[c] - raw.lowest[c]);
    }
    boolean moved = false;
    for (int c = 0; c < sizes.length; c++) {
      double size = commonScale ? Vectors.largest(sizes) : sizes[c];
      if (size > 1e30 || (size > 0 && size < 1e-30)) {
        targetScales[c] = Math.scalb(1.0, Math.max(-1022, Math.getExponent(size)));
      }
      moved |= targetShifts[c] != 0 || targetScales[c] != 1;
    }
    return moved;
  }

  private static TileMap inUnits(double[] shifts, double[] scales) {
    return tile -> {
      for (int c = 0; c < shifts.length; c++) {
        double[] targets = tile.targets(c);
        for (int i = 0; i < tile.count(); i++) {
          targets[i] = tile.weight(i) > 0 ? (targets[i] - shifts[c]) / scales[c] : 0;
        }
      }
    };
  }

  boolean quadratic() {
    return loss == Loss.SQUARED;
  }

  /** Returns all-zero coefficients. */
  double[][] origin() {
    return new double[rows.outputs()][rows.columns()];
  }

  /** Returns whether the intercept alone can lower the loss for ever. */
  boolean interceptSeparates() {
    return free > 0
        && (targets.highest[0] <= 0 || (loss == Loss.LOGISTIC && targets.lowest[0] > 0));
  }

  /** Returns rows whose weighted Gram matrix is the Hessian of the loss at x. */
  RowSource hessianRows(double[][] x) {
    return quadratic() ? rows : rows.map(rows.columns(), 0, weighByCurvature(loss, x[0]));
  }

  private static TileMap weighByCurvature(Loss loss, double[] x) {
    return tile -> {
      double[] predictions = tile.scratch(Tile.Slot.PASS_THIRD, tile.count());
      tile.rows().multiply(x, predictions);
      double[] weights = tile.weights();
      for (int i = 0; i < tile.count(); i++) {
        if (weights[i] > 0) {
          // The floor falls with the prediction, or it would let one huge row hold back every step.
          double least = LEAST_CURVATURE / Math.min(1e100, 1 + predictions[i] * predictions[i]);
          weights[i] *= Math.max(least, loss.curvature(predictions[i], tile.targets(0)[i]));
        }
      }
    };
  }

  /** Converts to the caller's coordinates. */
  Coefficients coefficients(double[][] x) {
    double[][] slopes = new double[x.length][];
    double[] intercepts = new double[free * x.length];
    for (int c = 0; c < x.length; c++) {
      slopes[c] = Vectors.times(targetScales[c], Arrays.copyOfRange(x[c], free, x[c].length));
      if (free > 0) {
        PreciseSum sum = new PreciseSum();
        sum.addProduct(1, targetShifts[c]);
        sum.addProduct(targetScales[c], x[c][0]);
        for (int j = 0; j < columnShifts.length; j++) {
          sum.addProduct(-columnShifts[j], slopes[c][j]);
        }
        intercepts[c] = sum.value();
      }
      if (!Vectors.finite(slopes[c])) {
        throw new InvalidInputException("the solution overflows double precision; rescale A or b");
      }
    }
    return new Coefficients(slopes, intercepts);
  }
}
