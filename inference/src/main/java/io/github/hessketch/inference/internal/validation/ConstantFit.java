package io.github.hessketch.inference.internal.validation;

import io.github.hessketch.inference.internal.TileSum;
import io.github.hessketch.inference.internal.loss.Expansion;
import io.github.hessketch.inference.internal.loss.SmoothLoss;
import io.github.hessketch.inference.internal.objective.ScaledProblem;
import io.github.hessketch.linalg.internal.RowSource;
import java.io.Serializable;
import java.util.function.DoubleUnaryOperator;

/** One output's model with x = 0, in the coordinates of a {@link ScaledProblem}. */
public record ConstantFit(SmoothLoss loss, int output, double intercept) implements Serializable {
  /**
   * Even if every step only halves the intercept's bracket, these leave it as exact as a double.
   */
  private static final int MOST_STEPS = 52;

  /** Over a shorter step than this, the curvature of a loss with a log link is nearly constant. */
  private static final double SHORT_STEP = 0.5;

  /** A step of this share of the intercept is within the rounding of the derivative's sum. */
  private static final double SETTLED = 1e-14;

  /** Finds where the loss's derivative, which rises with the intercept, passes 0. */
  public static ConstantFit best(ScaledProblem whole, int output, int threads) {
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
    // Newton's method, with a bisection wherever its step would leave the bracket.
    double at = (near + far) / 2;
    for (int i = 0; i < MOST_STEPS; i++) {
      double[] here = new ConstantFit(whole.loss, output, at).derivatives(whole.rows, threads);
      double next = at - here[0] / here[1];
      if (here[0] == 0 || Math.abs(next - at) <= SETTLED * Math.abs(at)) {
        break;
      }
      if (here[0] * Math.signum(atZero) > 0) {
        near = at;
      } else {
        far = at;
      }
      // Far up an exponential, Newton's steps are all of one length, and bisection is quicker.
      boolean quick = Math.abs(next - at) < SHORT_STEP && (next - near) * (next - far) < 0;
      at = quick ? next : (near + far) / 2;
    }
    return new ConstantFit(whole.loss, output, at);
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
            // A row without weight may have no valid target.
            if (tile.weight(i) > 0) {
              // The squared loss's offsets are already in its targets.
              double offset = loss.quadratic() ? 0 : tile.offset(i);
              loss.expand(intercept + offset, tile.targets(output)[i], row);
              sums[0] += tile.weight(i) * row.derivative;
              sums[1] += tile.weight(i) * row.curvature;
            }
          }
        });
  }
}
