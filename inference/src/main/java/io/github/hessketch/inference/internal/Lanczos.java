package io.github.hessketch.inference.internal;

import java.util.ArrayList;
import java.util.List;

/**
 * The tridiagonal matrix T that the coefficients of conjugate gradients define. After a few steps
 * its extreme eigenvalues are close to those of the preconditioned Hessian, and never beyond them.
 *
 * <p>With step lengths α and ratios β of squared residuals, Tⱼⱼ = 1/αⱼ + βⱼ₋₁/αⱼ₋₁ and Tⱼ,ⱼ₊₁ =
 * √βⱼ/αⱼ.
 */
public final class Lanczos {
  /** Each halves the interval that holds an eigenvalue, so these leave only rounding. */
  private static final int BISECTIONS = 60;

  private record Step(double length, double ratio) {}

  private final List<Step> steps = new ArrayList<>();

  /** Notes one step's α and β. */
  public void add(double length, double ratio) {
    steps.add(new Step(length, ratio));
  }

  /** Returns the order of T. */
  public int steps() {
    return steps.size();
  }

  /** Returns the root of T's condition number, without so many eigenvalues at each end. */
  public double condition(int outliers) {
    return Math.sqrt(eigenvalue(steps.size() - outliers) / eigenvalue(1 + outliers));
  }

  /** Returns the k-th smallest. T is positive definite, so its trace bounds them all. */
  private double eigenvalue(int k) {
    double low = 0;
    double high = steps.stream().mapToDouble(step -> (1 + step.ratio) / step.length).sum();
    for (int halving = 0; halving < BISECTIONS; halving++) {
      double middle = (low + high) / 2;
      if (countBelow(middle) >= k) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return high;
  }

  /** Counts the eigenvalues below a shift, as the negative pivots of T minus that shift. */
  private int countBelow(double shift) {
    int count = 0;
    double carried = 0;
    for (Step step : steps) {
      double pivot = 1 / step.length + carried - shift;
      count += pivot < 0 ? 1 : 0;
      carried = step.ratio / step.length * (1 - 1 / (step.length * pivot));
    }
    return count;
  }
}
