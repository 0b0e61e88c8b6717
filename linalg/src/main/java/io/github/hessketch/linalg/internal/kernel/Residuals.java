package io.github.hessketch.linalg.internal.kernel;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The step between the two halves of a tile's fused gradient, from a'x to w(b − a'x). */
public final class Residuals {
  /** Holds a row's a'x, and then its w(b − a'x). */
  public final double[] factors;

  /** Σ w(b − a'x)² of the rows so far, by output. */
  public final double[] squares;

  /** What is added to each a'x, by output. */
  public final double[] intercepts;

  /** Σ w(b − a'x) of the rows so far, by output: the descent of the intercept. */
  public final double[] totals;

  private final double[][] targets;
  private final double @Nullable [] weights;

  /** Absent weights are 1. */
  public Residuals(double[][] targets, double @Nullable [] weights, double[] factors) {
    this.targets = targets;
    this.weights = weights;
    this.factors = factors;
    squares = new double[targets.length];
    intercepts = new double[targets.length];
    totals = new double[targets.length];
  }

  private Residuals(Residuals all, int[] rows) {
    targets = new double[all.targets.length][];
    Arrays.setAll(targets, c -> pick(all.targets[c], rows));
    weights = all.weights == null ? null : pick(all.weights, rows);
    factors = all.factors;
    squares = all.squares;
    intercepts = all.intercepts;
    totals = all.totals;
  }

  private static double[] pick(double[] values, int[] rows) {
    double[] picked = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      picked[i] = values[rows[i]];
    }
    return picked;
  }

  /**
   * Returns those of the first {@code count} rows whose weight is not 0, or null if that is all.
   */
  public int @Nullable [] weightyRows(int count) {
    if (weights == null) {
      return null;
    }
    int[] rows = new int[count];
    int kept = 0;
    for (int i = 0; i < count; i++) {
      rows[kept] = i;
      kept += weights[i] == 0 ? 0 : 1;
    }
    return kept == count ? null : Arrays.copyOf(rows, kept);
  }

  /** Returns the step for these rows alone, which adds to the same sums. */
  public Residuals of(int[] rows) {
    return new Residuals(this, rows);
  }

  /** Takes the step for row i alone, and returns its w(b − a'x). */
  public double fromProduct(int output, int i, double product) {
    double residual = targets[output][i] - (product + intercepts[output]);
    double factor = weights == null ? residual : weights[i] * residual;
    squares[output] += factor * residual;
    totals[output] += factor;
    return factor;
  }

  /**
   * Takes it in {@link #factors} for every {@code stride}-th row from {@code from} up to {@code
   * to}.
   */
  public void fromProducts(int output, int from, int stride, int to) {
    double[] target = targets[output];
    double intercept = intercepts[output];
    double square = squares[output];
    double total = totals[output];
    for (int i = from; i < to; i += stride) {
      double residual = target[i] - (factors[i] + intercept);
      double factor = weights == null ? residual : weights[i] * residual;
      square += factor * residual;
      total += factor;
      factors[i] = factor;
    }
    squares[output] = square;
    totals[output] = total;
  }
}
