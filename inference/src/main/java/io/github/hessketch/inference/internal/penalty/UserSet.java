package io.github.hessketch.inference.internal.penalty;

import io.github.hessketch.inference.ConvexSet;
import io.github.hessketch.inference.internal.penalty.NoPenalty.FreeStep;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.Arrays;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A set that is known only by its projection, for each output's coefficients. */
final class UserSet implements Penalty {
  /** Beyond any bound that a set is likely to have, while sums of squares are still finite. */
  private static final double FAR = 1e100;

  /** A projection may be iterative, so it is trusted to half the digits. */
  private static final double DOUBLED = 1e-8;

  private final ConvexSet set;
  private final double[] targetScales;
  private final int free;

  UserSet(ConvexSet set, double[] targetScales, int free) {
    this.set = set;
    this.targetScales = targetScales;
    this.free = free;
  }

  /** Projects coefficients without their intercept. The user's code sees none of our arrays. */
  private double[] project(int output, double[] z) {
    double[] projected = set.project(Vectors.times(targetScales[output], z));
    if (projected == null || projected.length != z.length) {
      throw new InvalidInputException(
          "the convex set's projection must return %d coefficients, but returned %s"
              .formatted(z.length, projected == null ? "null" : projected.length));
    }
    for (int j = 0; j < z.length; j++) {
      if (!Double.isFinite(projected[j])) {
        throw new InvalidInputException(
            "the convex set's projection returned %s for coefficient %d of %d; it must be finite"
                .formatted(projected[j], j + 1, z.length));
      }
    }
    return Vectors.times(1 / targetScales[output], projected);
  }

  private double[] feasible(int output, double[] x) {
    double[] inside = x.clone();
    double[] z = project(output, Arrays.copyOfRange(x, free, x.length));
    System.arraycopy(z, 0, inside, free, z.length);
    return inside;
  }

  @Override
  public double[][] feasible(double[][] x) {
    return IntStream.range(0, x.length).mapToObj(c -> feasible(c, x[c])).toArray(double[][]::new);
  }

  @Override
  public Subproblem subproblem(HessianFactor factor) {
    return new Subproblem() {
      private final @Nullable Admm[] methods = new Admm[targetScales.length];
      private final DoubleSupplier[] resolutions = new DoubleSupplier[targetScales.length];
      private @Nullable SingularBasis basis;

      @Override
      public double[][] solve(double[][] x, double[][] descent, double step) {
        double[][] next = new double[x.length][];
        for (int c = 0; c < x.length; c++) {
          FreeStep unconstrained = new FreeStep(factor, x[c], descent[c], step);
          next[c] = unconstrained.point;
          resolutions[c] = unconstrained::resolution;
          if (!Vectors.finite(next[c]) || !Arrays.equals(next[c], feasible(c, next[c]))) {
            Admm method = method(c);
            next[c] = method.solve(x[c], descent[c], step);
            resolutions[c] = method::resolution;
          }
        }
        return next;
      }

      private Admm method(int output) {
        if (basis == null) {
          double[] units = new double[factor.columns()];
          Arrays.fill(units, free, units.length, 1);
          basis = new SingularBasis(factor, units);
        }
        Admm method = methods[output];
        if (method == null) {
          method = new Admm(factor, basis, z -> project(output, z));
          methods[output] = method;
        }
        return method;
      }

      @Override
      public double resolution(int output) {
        return resolutions[output].getAsDouble();
      }
    };
  }

  /** A coordinate can grow for ever if the set holds it at two points that are far out. */
  @Override
  public double[] ray(double[] direction) {
    double[] ray = Arrays.copyOf(Arrays.copyOf(direction, free), direction.length);
    double[] slopes = Arrays.copyOfRange(direction, free, direction.length);
    double stretch = FAR / Vectors.largest(slopes);
    if (Double.isFinite(stretch) && stretch > 0) {
      double[] far = set.project(Vectors.times(stretch, slopes));
      double[] farther = Vectors.finite(far) ? set.project(Vectors.times(2, far)) : far;
      for (int j = 0; j < slopes.length; j++) {
        ray[free + j] = Math.abs(farther[j] / far[j] - 2) < DOUBLED ? far[j] / stretch : 0;
      }
    }
    return ray;
  }

  @Override
  public double[] gap(double[][] x, double[][] descent, double[] headroom) {
    return new NoPenalty().gap(x, descent, headroom);
  }
}
