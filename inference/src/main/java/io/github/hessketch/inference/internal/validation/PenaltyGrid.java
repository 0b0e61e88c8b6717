package io.github.hessketch.inference.internal.validation;

import io.github.hessketch.inference.internal.Coefficients;
import io.github.hessketch.inference.internal.TileSum;
import io.github.hessketch.inference.internal.loss.SmoothLoss;
import io.github.hessketch.inference.internal.objective.ScaledProblem;
import io.github.hessketch.inference.internal.penalty.Regularisation;
import io.github.hessketch.linalg.internal.Tile;
import io.github.hessketch.linalg.internal.pass.ColumnRanges;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * Chooses the first penalties to try, from one that holds the penalised coefficients at 0 or near
 * it, down to one that hardly binds even the column of least spread. It looks only at the null
 * model: the best fit of the intercept and the unpenalised columns. {@link GridExtension} adds
 * weaker penalties where these are not enough.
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
  private final Regularisation terms;
  private final double[] deviations;
  private final double[] units;
  private final int threads;

  /** Takes each column's standard deviation, and whether the penalty applies to x times it. */
  public PenaltyGrid(
      ScaledProblem whole,
      Regularisation terms,
      double[] deviations,
      boolean standardized,
      int threads) {
    this.whole = whole;
    this.terms = terms;
    this.deviations = deviations;
    this.threads = threads;
    units = Arrays.stream(deviations).map(sigma -> standardized ? sigma : 1).toArray();
  }

  /**
   * Starts at the largest entry of the null model's gradient, from where on that is the solution.
   *
   * @param fit returns the fit without penalties on some columns of A
   */
  public double[] l1Penalties(Function<int[], Coefficients> fit) {
    double[] slopes = largestSlopes(constantModel());
    // A standardised constant column has no penalty. It matters where it stands for an intercept.
    int[] unpenalised =
        IntStream.range(0, units.length)
            .filter(j -> units[j] > 0 ? terms.factor(j) == 0 : whole.free == 0 && slopes[j] > 0)
            .toArray();
    double[] remaining =
        unpenalised.length == 0
            ? slopes
            : largestSlopes(whole.inside(fit.apply(unpenalised).among(units.length, unpenalised)));
    double top = 0;
    double strongest = 0;
    double leastSpread = Double.POSITIVE_INFINITY;
    for (int j = 0; j < units.length; j++) {
      double multiplier = units[j] * terms.factor(j);
      if (multiplier > 0) {
        top = Math.max(top, remaining[j] / multiplier);
      }
      if (multiplier > 0 && deviations[j] > 0) {
        strongest = Math.max(strongest, remaining[j] / deviations[j]);
        leastSpread = Math.min(leastSpread, deviations[j] / multiplier);
      }
    }
    double depth = whole.rows.rows() > whole.rows.columns() ? DEPTH : WIDE_DEPTH;
    return falling(top, depth * (strongest > 0 ? Math.min(top, strongest * leastSpread) : top));
  }

  private double[][] constantModel() {
    double[][] x = whole.origin();
    for (int c = 0; whole.free > 0 && c < x.length; c++) {
      x[c][0] = ConstantFit.best(whole, c, threads).intercept();
    }
    return x;
  }

  /** Returns the size of the loss's derivative by each column's coefficient, over all outputs. */
  private double[] largestSlopes(double[][] x) {
    double[] slopes = new double[units.length];
    for (int c = 0; c < x.length; c++) {
      double[] gradient =
          TileSum.ofRows(whole.rows, x[c].length, threads, gradient(whole.loss, c, x[c]));
      ColumnRanges.requireFinite(
          DMatrixRMaj.wrap(1, gradient.length, gradient), whole.original, threads);
      for (int j = 0; j < slopes.length; j++) {
        slopes[j] = Math.max(slopes[j], Math.abs(gradient[whole.free + j]) * whole.targetScales[c]);
      }
    }
    return slopes;
  }

  private static TileSum.Summand gradient(SmoothLoss loss, int output, double[] x) {
    return (tile, sums) -> {
      double[] factors = tile.scratch(Tile.Slot.PASS, tile.count());
      tile.rows().multiply(x, factors);
      for (int i = 0; i < tile.count(); i++) {
        // The squared loss's offsets are already in its targets.
        double prediction = factors[i] + (loss.quadratic() ? 0 : tile.offset(i));
        double weight = tile.weight(i);
        factors[i] = weight > 0 ? weight * loss.derivative(prediction, tile.targets(output)[i]) : 0;
      }
      tile.rows().combine(0, tile.count(), factors, sums, 0);
    };
  }

  /** Spans the Hessian's diagonal, taken as if all rows had the mean curvature. */
  public double[] ridges() {
    double summed = ConstantFit.best(whole, 0, threads).derivatives(whole.rows, threads)[1];
    // Huber's loss may have no row in its curved part.
    double curvature = summed > 0 ? summed : whole.totalWeight() / whole.rows.rows();
    double[] diagonal =
        IntStream.range(0, units.length)
            .filter(j -> deviations[j] > 0 && terms.factor(j) > 0)
            .mapToDouble(j -> curvature * Math.pow(deviations[j] / units[j], 2) / terms.factor(j))
            .toArray();
    return falling(
        RIDGE_HEIGHT * Math.max(Arrays.stream(diagonal).sum(), diagonal.length > 0 ? 0 : curvature),
        DEPTH * Arrays.stream(diagonal).min().orElse(curvature));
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
