package io.github.hessketch.inference.internal.penalty;

import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.kernel.Vectors;

/** The shortest minimiser of the model without a penalty. */
final class FreeStep implements Subproblem {
  private final HessianFactor factor;
  private double[][] descent = {};
  private double[][] moves = {};
  private double step;

  FreeStep(HessianFactor factor) {
    this.factor = factor;
  }

  @Override
  public double[][] solve(double[][] x, double[][] descent, double step) {
    this.descent = descent;
    this.step = step;
    moves = new double[x.length][];
    double[][] next = new double[x.length][];
    for (int c = 0; c < x.length; c++) {
      moves[c] = Vectors.times(step, factor.solve(descent[c]));
      next[c] = Vectors.plus(x[c], 1, moves[c]);
      factor.shorten(next[c]);
    }
    return next;
  }

  @Override
  public double resolution(int output) {
    double[] pull = Vectors.times(step, descent[output]);
    double solving = Rounding.ofSum(pull.length) * factor.scaledNorm(moves[output]);
    double[] noise = new double[pull.length];
    for (int j = 0; j < noise.length; j++) {
      noise[j] = Rounding.OF_ENTRY * Math.abs(pull[j]) + solving * factor.scale(j);
    }
    double unseen = 0;
    for (double[] direction : factor.nullDirections()) {
      unseen = Math.hypot(unseen, Vectors.dot(direction, pull) / factor.scaledNorm(direction));
    }
    return Rounding.orInfinite(
        solving + unseen + Rounding.amplified(noise, factor::whiten, factor::unwhiten));
  }
}
