package io.github.hessketch.inference.internal.certificate;

import io.github.hessketch.inference.internal.objective.EvaluatedPoint;
import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.inference.internal.objective.ScaledProblem;
import io.github.hessketch.inference.internal.penalty.Penalty;
import io.github.hessketch.linalg.internal.factor.Factor;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.Arrays;

/** How far the objective is above its minimum, under a penalty or a bounded set. */
final class Gap {
  /** The roundings of the terms in an objective or a gap add up to a few of their total's. */
  private static final double ROUNDING = 8 * Vectors.EPSILON;

  /** A sketch's column norms may fall this far short of A's, so a smaller gap refutes nothing. */
  private static final double REFUTING = 100;

  private Gap() {}

  /**
   * Bounds it in the caller's units; NaN if the penalty has no duality gap. By convexity it is at
   * most what the model's step can gain plus the square of the bound on the error. The way down to
   * the loss's infimum is another bound, and without an intercept so is the duality gap. The
   * gradient's rounding moves that by less than the same square.
   *
   * @param errors by output, a bound on ‖x − x*‖_H
   * @param roundings by output, how much of that is rounding
   * @param certified whether the errors can be relied on
   */
  static double of(
      Objective objective, ModelStep step, double[] errors, double[] roundings, boolean certified) {
    double[][] x = step.from.x;
    Penalty penalty = objective.penalty;
    Factor factor = step.preconditioner.factor;
    double[] headroom = objective.headroom(step.from);
    double[] dualGaps = penalty.gap(x, step.descent, headroom);
    double toInfimum = 0;
    double byDuality = 0;
    double gains = 0;
    double unsolved = 0;
    double squaredErrors = 0;
    double rounding = 0;
    for (int c = 0; c < x.length; c++) {
      double residual = step.from.residualNorm(c);
      double gain =
          Vectors.dot(step.descent[c], step.step[c])
              + penalty.value(c, x[c])
              - penalty.value(c, step.next[c]);
      // Outputs that share a set gain at each other's cost, so only their sum is at least 0.
      gains += objective.inCallersUnits(gain, c);
      // Where R is singular, a slope that the subproblem cannot resolve may last as far as x is
      // long.
      double reach = residual + (factor.rank() < factor.columns() ? factor.scaledNorm(x[c]) : 0);
      unsolved += objective.inCallersUnits(reach * step.resolutions[c], c);
      squaredErrors += objective.inCallersUnits(errors[c] * errors[c], c);
      toInfimum += objective.inCallersUnits(headroom[c], c);
      byDuality += objective.inCallersUnits(dualGaps[c], c);
      // An exact fit's objective is all rounding, and a plain pass may round by twice the estimate.
      double rounded =
          ROUNDING * terms(objective, step, c) + roundings[c] * (residual + 4 * roundings[c]);
      rounding += objective.inCallersUnits(rounded, c);
    }
    if (Double.isNaN(byDuality)) {
      return Double.NaN;
    }
    double linear = objective.problem.free == 0 ? byDuality : toInfimum;
    double bound =
        certified ? Math.min(linear, Math.max(0, gains) + unsolved) + squaredErrors : linear;
    return Math.max(0, Math.min(toInfimum, bound)) + rounding;
  }

  /**
   * Returns the duality gap of one output, which owes nothing to the model's curvature. The
   * intercept is taken to be within its own size, the targets' and the residuals' of its optimum.
   */
  static double withoutCurvature(Objective objective, ModelStep step) {
    ScaledProblem problem = objective.problem;
    double[][] x = step.from.x;
    double gap = objective.penalty.gap(x, step.descent, objective.headroom(step.from))[0];
    double totalWeight = problem.meanWeight() * (double) problem.rows.rows();
    double reach = (problem.size(0) + step.from.misfit(0)) / Math.sqrt(totalWeight);
    gap += problem.free * Math.abs(step.descent[0][0]) * (Math.abs(x[0][0]) + reach);
    return objective.inCallersUnits(Math.max(0, gap), 0);
  }

  /** Returns the way down to the loss's infimum, in the caller's units. */
  static double toInfimum(Objective objective, EvaluatedPoint point) {
    double[] headroom = objective.headroom(point);
    Arrays.setAll(headroom, c -> objective.inCallersUnits(headroom[c], c));
    return Math.max(0, Arrays.stream(headroom).sum());
  }

  /**
   * Returns whether the duality gap is too large for these errors. It owes nothing to the
   * subproblem's solver, so it also catches a fault there. An error e moves the gradient by at most
   * ‖aⱼ‖e in column j, and the gap by that times the set's width.
   */
  static boolean refutes(Objective objective, ModelStep step, double[] errors) {
    double[][] x = step.from.x;
    double[] headroom = objective.headroom(step.from);
    double[] gaps = objective.penalty.gap(x, step.descent, headroom);
    double total = Arrays.stream(gaps).sum();
    double allowed = 0;
    for (int c = 0; c < x.length; c++) {
      allowed +=
          errors[c] * (step.from.residualNorm(c) + errors[c])
              + ROUNDING * terms(objective, step, c);
    }
    for (int signs = 0; signs < 3 && total > REFUTING * allowed; signs++) {
      double[][] moved = new double[x.length][x[0].length];
      for (int c = 0; c < x.length; c++) {
        for (int j = 0; j < x[c].length; j++) {
          double change =
              errors[c] * step.preconditioner.factor.scale(j)
                  + ROUNDING * Math.abs(step.descent[c][j]);
          // All up, all down and alternating changes between them reach across any set. Magnified,
          // they outweigh an l1 penalty's own weight.
          moved[c][j] =
              (signs == 0 || (signs == 2 && j % 2 == 0) ? change : -change) / Vectors.EPSILON;
        }
      }
      allowed += Vectors.EPSILON * Arrays.stream(objective.penalty.gap(x, moved, headroom)).sum();
    }
    return total > REFUTING * allowed;
  }

  /** Returns the size of an output's objective and gap if none of their terms cancelled. */
  private static double terms(Objective objective, ModelStep step, int output) {
    double[] x = step.from.x[output];
    double terms =
        objective.problem.quadratic()
            ? objective.value(step.from, output)
            : objective.magnitude(step.from);
    for (int j = 0; j < x.length; j++) {
      terms += Math.abs(step.descent[output][j] * x[j]);
    }
    return terms;
  }
}
