package io.github.hessketch.inference.internal.penalty;

import io.github.hessketch.linalg.internal.factor.HessianFactor;
import java.util.Arrays;

/** No constraint. Where the Hessian is singular, its steps lead to the shortest solution. */
public record NoPenalty() implements Penalty {
  @Override
  public Subproblem subproblem(HessianFactor factor) {
    return new FreeStep(factor);
  }

  @Override
  public double[][] feasible(double[][] x) {
    return x;
  }

  @Override
  public double[] ray(double[] direction) {
    return direction.clone();
  }

  @Override
  public double[] gap(double[][] x, double[][] descent, double[] headroom) {
    double[] gaps = new double[x.length];
    Arrays.fill(gaps, Double.NaN);
    return gaps;
  }
}
