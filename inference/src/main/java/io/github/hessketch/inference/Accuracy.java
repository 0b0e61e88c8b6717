package io.github.hessketch.inference;

import io.github.hessketch.linalg.internal.kernel.Vectors;

/**
 * Judges estimates of ‖A(x − x*)‖, one for each output, against the tolerance and against rounding.
 */
final class Accuracy {
  /** An answer further off than this is no answer, even if rounding is to blame. */
  private static final double MOST_EXCUSED = 1e-3;

  private final double tolerance;

  /** The ‖b‖ that each output's error is measured against. */
  private final double[] sizes;

  Accuracy(Objective objective, double tolerance) {
    this.tolerance = tolerance;
    TargetScan.Summary targets = objective.design.targets;
    sizes = new double[targets.squares.length];
    double total = 0;
    for (double squares : targets.squares) {
      total += squares;
    }
    for (int c = 0; c < sizes.length; c++) {
      sizes[c] = Math.sqrt(objective.coupled ? total / sizes.length : targets.squares[c]);
    }
    if (!objective.design.quadratic()) {
      // Large counts must not excuse large errors in their logarithms.
      double ones = Math.sqrt(targets.totalWeight);
      sizes[0] = sizes[0] > 0 ? Math.min(sizes[0], ones) : ones;
    }
  }

  double size(int output) {
    return sizes[output];
  }

  double goal(int output) {
    return tolerance * sizes[output];
  }

  /** Returns the largest relative error. */
  double relative(double[] errors) {
    return unmet(errors, new double[errors.length], 0, 0);
  }

  /**
   * Returns the largest relative error among those above both the goal and slack times their floor;
   * else 0.
   */
  double unmet(double[] errors, double[] floors, double slack) {
    return unmet(errors, floors, slack, tolerance);
  }

  private double unmet(double[] errors, double[] floors, double slack, double goal) {
    double worst = 0;
    for (int c = 0; c < errors.length; c++) {
      if (!(errors[c]
          <= Math.max(goal * sizes[c], Math.min(slack * floors[c], MOST_EXCUSED * sizes[c])))) {
        worst = Math.max(worst, errors[c] / sizes[c]);
      }
    }
    return worst;
  }

  /**
   * Returns the errors that rounding x itself causes. Only a precise pass measures them; else they
   * are 0.
   */
  static double[] floors(Point point) {
    double[] floors = new double[point.x.length];
    for (int c = 0; c < floors.length; c++) {
      floors[c] = Vectors.EPSILON * Math.sqrt(point.squaredTerms[c]);
    }
    return floors;
  }

  /**
   * Returns about the largest relative error that a plain pass's rounding adds to an estimate, if
   * above the goal; else 0.
   */
  double noise(Point point, Metric metric, boolean quadratic) {
    double[] noise = new double[sizes.length];
    for (int c = 0; c < sizes.length; c++) {
      double residual = quadratic ? Math.sqrt(2 * point.losses[c]) : sizes[c];
      noise[c] =
          Vectors.EPSILON
              * (metric.factor.scaledNorm(point.x[c]) + 0.1 * metric.factor.condition() * residual);
    }
    return unmet(noise, noise, 0);
  }
}
