package io.github.hessketch.inference.internal.penalty;

import io.github.hessketch.inference.internal.terms.SeparableTerms;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.Arrays;

/** No constraint. Where the Hessian is singular, its steps lead to the shortest solution. */
public record NoPenalty() implements Penalty {
  @Override
  public Subproblem subproblem(HessianFactor factor) {
    return new Subproblem() {
      private FreeStep[] steps = {};

      @Override
      public double[][] solve(double[][] x, double[][] descent, double step) {
        steps = new FreeStep[x.length];
        Arrays.setAll(steps, c -> new FreeStep(factor, x[c], descent[c], step));
        return Arrays.stream(steps).map(free -> free.point).toArray(double[][]::new);
      }

      @Override
      public double resolution(int output) {
        return steps[output].resolution();
      }
    };
  }

  /** The shortest minimiser of one output's model without a penalty. */
  static final class FreeStep {
    final double[] point;
    private final HessianFactor factor;
    private final double[] pull;
    private final double travelled;

    FreeStep(HessianFactor factor, double[] x, double[] descent, double step) {
      this.factor = factor;
      pull = Vectors.times(step, descent);
      double[] move = factor.solve(pull);
      travelled = factor.scaledNorm(move);
      point = Vectors.plus(x, 1, move);
      factor.shorten(point);
    }

    double resolution() {
      double solving = Rounding.ofSum(pull.length) * travelled;
      double[] noise = new double[pull.length];
      Arrays.setAll(noise, j -> Rounding.OF_ENTRY * Math.abs(pull[j]) + solving * factor.scale(j));
      double amplified = Rounding.amplified(noise, factor::whiten, factor::unwhiten);
      return Rounding.orInfinite(solving + amplified + Rounding.unseen(factor, pull));
    }
  }

  @Override
  public double[][] feasible(double[][] x) {
    return x;
  }

  @Override
  public SeparableTerms separable(int output, int coordinates) {
    double[] upper = new double[coordinates];
    Arrays.fill(upper, Double.POSITIVE_INFINITY);
    return new SeparableTerms(new double[coordinates], Vectors.times(-1, upper), upper);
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
