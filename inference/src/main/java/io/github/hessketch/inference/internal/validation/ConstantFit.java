package io.github.hessketch.inference.internal.validation;

import io.github.hessketch.inference.internal.TileSum;
import io.github.hessketch.inference.internal.loss.Expansion;
import io.github.hessketch.inference.internal.loss.SmoothLoss;
import io.github.hessketch.inference.internal.objective.ScaledProblem;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.Tile;
import java.io.Serializable;
import java.util.function.DoubleUnaryOperator;

/** One output's model with x = 0, in the coordinates of a {@link ScaledProblem}. */
public record ConstantFit(SmoothLoss loss, int output, double intercept) implements Serializable {
  /** Of the intercept's bracket; they leave it as exact as a double. */
  private static final int HALVINGS = 52;

  /** Finds where the loss's derivative, which rises with the intercept, passes 0. */
  static ConstantFit best(ScaledProblem whole, int output, int threads) {
    if (whole.free == 0 || whole.interceptSeparates()) {
      return new ConstantFit(whole.loss, output, 0);
    }
    DoubleUnaryOperator slope =
        at -> new ConstantFit(whole.loss, output, at).derivatives(whole.rows, threads)[0];
    double atZero = slope.applyAsDouble(0);
    if (whole.quadratic()) {
      return new ConstantFit(whole.loss, output, -atZero / whole.totalWeight());
    }
    double near = 0;
    double far = -Math.signum(atZero);
    while (Double.isFinite(2 * far) && slope.applyAsDouble(far) * Math.signum(atZero) > 0) {
      near = far;
      far *= 2;
    }
    for (int i = 0; i < HALVINGS; i++) {
      double middle = (near + far) / 2;
      if (slope.applyAsDouble(middle) * Math.signum(atZero) > 0) {
        near = middle;
      } else {
        far = middle;
      }
    }
    return new ConstantFit(whole.loss, output, near);
  }

  /** Returns the loss's first and second derivative by the intercept. */
  double[] derivatives(RowSource rows, int threads) {
    return TileSum.ofTargets(
        rows,
        2,
        threads,
        (tile, sums) -> {
          Expansion row = new Expansion();
          for (int i = 0; i < tile.count(); i++) {
            if (expand(tile, i, row)) {
              sums[0] += tile.weight(i) * row.derivative;
              sums[1] += tile.weight(i) * row.curvature;
            }
          }
        });
  }

  /** Expands one row's loss, unless the row has no weight and so perhaps no valid target. */
  public boolean expand(Tile tile, int i, Expansion into) {
    if (tile.weight(i) > 0) {
      // The squared loss's offsets are already in its targets.
      double offset = loss.quadratic() ? 0 : tile.offset(i);
      loss.expand(intercept + offset, tile.targets(output)[i], into);
    }
    return tile.weight(i) > 0;
  }
}
