package io.github.hessketch.inference.internal.penalty;

import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.kernel.Vectors;

/** No constraint. Where the Hessian is singular, its steps lead to the shortest solution. */
public record NoPenalty() implements Penalty {
  /** Returns the shortest minimiser of one output's model. */
  static double[] freeStep(HessianFactor factor, double[] x, double[] descent, double step) {
    double[] next = Vectors.plus(x, step, factor.solve(descent));
    factor.shorten(next);
    return next;
  }

  @Override
  public Subproblem subproblem(HessianFactor factor) {
    return (x, descent, step) -> {
      double[][] next = new double[x.length][];
      for (int c = 0; c < x.length; c++) {
        next[c] = freeStep(factor, x[c], descent[c], step);
      }
      return next;
    };
  }

  @Override
  public double[][] feasible(double[][] x) {
    return x;
  }

  @Override
  public boolean allowsRay(double[] direction) {
    return true;
  }

  @Override
  public double[] gap(double[][] x, double[][] descent, double[] headroom) {
    return new double[] {Double.NaN};
  }
}
