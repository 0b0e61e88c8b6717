package io.github.hessketch.inference.internal.certificate;

import io.github.hessketch.inference.internal.Roundoff;
import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.inference.internal.objective.ScaledProblem;
import io.github.hessketch.inference.internal.penalty.Penalty;
import io.github.hessketch.linalg.internal.factor.Factor;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.Arrays;

/** Bounds how far the objective is above its minimum, under a penalty or a bounded set. */
record Gap(ModelStep step) implements Evidence.Duality {
  /** A sketch's column norms may fall this far short of A's, so a smaller gap refutes nothing. */
  private static final double REFUTING = 100;

  /**
   * Takes the least of three bounds. The objective is no lower than the loss's infimum. Without an
   * intercept, the duality gap holds. And by convexity, a certified point is within the fall of the
   * linearised objective along p, plus the squared error.
   */
  @Override
  public double gap(double[] errors, double[] roundings, boolean certified, boolean flat) {
    Objective objective = step.objective;
    double[][] x = step.from.x;
    Factor factor = step.preconditioner.factor;
    double[] headroom = objective.headroom(step.from);
    double[] dualGaps = objective.penalty.gap(x, step.descent, headroom);
    double toInfimum = 0;
    double byDuality = 0;
    double fall = 0;
    double unsolved = 0;
    double squaredErrors = 0;
    double rounding = 0;
    for (int c = 0; c < x.length; c++) {
      double residual = step.from.residualNorm(c);
      double linear =
          Vectors.dot(step.descent[c], step.step[c])
              + objective.penalty.value(c, x[c])
              - objective.penalty.value(c, step.next[c]);
      // Outputs that share a set fall at each other's cost, so only the sum is at least 0.
      fall += objective.inCallersUnits(linear, c);
      // Where R is singular, a slope that the subproblem missed may last for the length of x.
      double reach = residual + (factor.rank() < factor.columns() ? factor.scaledNorm(x[c]) : 0);
      unsolved += objective.inCallersUnits(reach * step.resolutions[c], c);
      squaredErrors += objective.inCallersUnits(of(errors, c) * of(errors, c), c);
      toInfimum += objective.inCallersUnits(headroom[c], c);
      byDuality += objective.inCallersUnits(dualGaps[c] + interceptGap(c, certified && flat), c);
      // Residuals that are wrong by e move the objective by e(r + e/2). e is itself an estimate, so
      // it is doubled where it is squared.
      // A certified error already covers what the gradient's sums add.
      double sums = Certificate.sumRounding(factor.condition(), residual, step.from.precise());
      double e =
          of(roundings, c)
              + (certified ? 0 : sums)
              + objective.problem.interceptRounding(x, c) * Math.sqrt(step.from.meanCurvature());
      rounding += objective.inCallersUnits(rounding(c) + e * (residual + 4 * e), c);
    }
    if (Double.isNaN(byDuality)) {
      return Double.NaN;
    }
    double bound =
        certified && !flat
            ? Math.min(byDuality, Math.max(0, fall) + unsolved) + squaredErrors
            : byDuality;
    return Math.max(0, Math.min(toInfimum, bound)) + rounding;
  }

  /**
   * The penalty's duality gap takes the intercept for optimal. This adds its slope times a bound on
   * its distance. Only a flat optimum needs one, as it is certified with no bound on x; its
   * intercept is taken to be within its own size, the targets' and the residuals'.
   */
  private double interceptGap(int c, boolean flat) {
    ScaledProblem problem = step.objective.problem;
    if (problem.free == 0 || !flat) {
      return problem.free == 0 ? 0 : Double.POSITIVE_INFINITY;
    }
    double reach = (problem.size(c) + step.from.misfit(c)) / Math.sqrt(problem.totalWeight());
    return Math.abs(step.descent[c][0]) * (Math.abs(step.from.x[c][0]) + reach);
  }

  /**
   * An error e moves the gradient by at most ‖aⱼ‖e in column j, and the duality gap by that times
   * the set's width. The gap owes nothing to the subproblem's solver, so it catches a fault there.
   */
  @Override
  public boolean refutes(double[] errors) {
    Penalty penalty = step.objective.penalty;
    double[][] x = step.from.x;
    double[] headroom = step.objective.headroom(step.from);
    double total = Arrays.stream(penalty.gap(x, step.descent, headroom)).sum();
    double allowed = 0;
    for (int c = 0; c < x.length; c++) {
      allowed += of(errors, c) * (step.from.residualNorm(c) + of(errors, c)) + rounding(c);
    }
    // Changes that are all up, all down or alternating reach across any set between them. They are
    // magnified by 1/ε, so that an l1 penalty's own weight does not absorb them.
    for (int signs = 0; signs < 3 && total > REFUTING * allowed; signs++) {
      double[][] moved = new double[x.length][x[0].length];
      for (int c = 0; c < x.length; c++) {
        for (int j = 0; j < x[c].length; j++) {
          double change =
              of(errors, c) * step.preconditioner.factor.scale(j)
                  + Roundoff.ARITHMETIC * Math.abs(step.descent[c][j]);
          moved[c][j] =
              (signs == 0 || (signs == 2 && j % 2 == 0) ? change : -change) / Vectors.EPSILON;
        }
      }
      allowed += Vectors.EPSILON * Arrays.stream(penalty.gap(x, moved, headroom)).sum();
    }
    return total > REFUTING * allowed;
  }

  /** Coupled outputs share one figure. */
  private static double of(double[] figures, int output) {
    return figures[Math.min(output, figures.length - 1)];
  }

  /** Returns the rounding of the sums in an output's objective and duality gap. */
  private double rounding(int output) {
    Objective objective = step.objective;
    double[] x = step.from.x[output];
    double terms =
        step.from.x.length > 1
            ? objective.value(step.from, output)
            : objective.magnitude(step.from);
    for (int j = 0; j < x.length; j++) {
      terms += Math.abs(step.descent[output][j] * x[j]);
    }
    return Roundoff.ARITHMETIC * terms;
  }
}
