package io.github.hessketch.inference.internal.validation;

import io.github.hessketch.inference.internal.objective.ScaledProblem;
import io.github.hessketch.linalg.internal.pass.ColumnRanges;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;

/**
 * Chooses the penalties to try, from one that holds x at 0 or near it, down to one that hardly
 * binds even the column of least spread. It looks only at the model with x = 0 and its best
 * intercept.
 */
public final class PenaltyGrid {
  /**
   * Over four decades neighbours are then 10% apart, between which held-out losses hardly change.
   */
  private static final int STEPS = 100;

  /** A penalty this far below a column's own scale leaves its coefficient nearly free. */
  private static final double DEPTH = 1e-4;

  /** With no more rows than columns, fits that weak interpolate, and are slow to solve. */
  private static final double WIDE_DEPTH = 1e-3;

  /** A ridge this far above the Hessian's trace leaves under a tenth of each component of x. */
  private static final double RIDGE_HEIGHT = 10;

  private final ScaledProblem whole;
  private final double[] deviations;
  private final double[] units;
  private final int threads;

  /** Takes each column's standard deviation, and whether the penalty applies to x times it. */
  public PenaltyGrid(ScaledProblem whole, double[] deviations, boolean standardized, int threads) {
    this.whole = whole;
    this.deviations = deviations;
    this.threads = threads;
    units = Arrays.stream(deviations).map(sigma -> standardized ? sigma : 1).toArray();
  }

  /** Starts at the largest entry of the gradient, from where on 0 is the solution. */
  public double[] l1Penalties() {
    double top = 0;
    double strongest = 0;
    for (int c = 0; c < whole.rows.outputs(); c++) {
      double[] gradient = ConstantFit.best(whole, c, threads).gradient(whole.rows, threads);
      ColumnRanges.requireFinite(
          DMatrixRMaj.wrap(1, gradient.length, gradient), whole.original, threads);
      for (int j = 0; j < units.length; j++) {
        double pull = Math.abs(gradient[whole.free + j]) * whole.targetScales[c];
        top = units[j] > 0 ? Math.max(top, pull / units[j]) : top;
        strongest = deviations[j] > 0 ? Math.max(strongest, pull / deviations[j]) : strongest;
      }
    }
    double depth = whole.rows.rows() > whole.rows.columns() ? DEPTH : WIDE_DEPTH;
    double least = Arrays.stream(spreads()).min().orElseThrow();
    return falling(top, depth * (strongest > 0 ? Math.min(top, strongest * least) : top));
  }

  /** Spans the Hessian's diagonal, taken as if all rows had the mean curvature. */
  public double[] ridges() {
    double summed = ConstantFit.best(whole, 0, threads).derivatives(whole.rows, threads)[1];
    // Huber's loss may have no row in its curved part.
    double curvature = summed > 0 ? summed : whole.totalWeight() / whole.rows.rows();
    double[] diagonal = Arrays.stream(spreads()).map(s -> curvature * s * s).sorted().toArray();
    return falling(RIDGE_HEIGHT * Arrays.stream(diagonal).sum(), DEPTH * diagonal[0]);
  }

  /** Returns the deviations in the penalty's units, without those of constant columns. */
  private double[] spreads() {
    double[] spreads = new double[units.length];
    Arrays.setAll(spreads, j -> deviations[j] / units[j]);
    double[] varying = Arrays.stream(spreads).filter(spread -> spread > 0).toArray();
    return varying.length > 0 ? varying : new double[] {1};
  }

  private static double[] falling(double top, double bottom) {
    if (!(bottom > 0 && Double.isFinite(top))) {
      return falling(1, DEPTH); // no column bears on the targets, so any path will do
    }
    double[] grid = new double[STEPS];
    double span = Math.log(top) - Math.log(bottom);
    Arrays.setAll(grid, step -> top * Math.exp(-span * step / (STEPS - 1)));
    return grid;
  }
}
