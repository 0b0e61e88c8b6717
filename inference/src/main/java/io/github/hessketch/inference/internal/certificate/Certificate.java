package io.github.hessketch.inference.internal.certificate;

import io.github.hessketch.inference.internal.Roundoff;
import io.github.hessketch.inference.internal.certificate.Evidence.Curvature;
import io.github.hessketch.inference.internal.certificate.Evidence.Model;
import io.github.hessketch.inference.internal.certificate.Evidence.Output;
import io.github.hessketch.inference.internal.certificate.Judgement.Grade;
import io.github.hessketch.inference.internal.certificate.Judgement.Part;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.ArrayList;
import java.util.List;

/**
 * Decides whether a point is close enough to the optimum x*. It is a pure function of {@link
 * Evidence}: it makes no pass, keeps no state and does not know how the point was found.
 *
 * <p>Let p be the step from x to the minimiser of a quadratic model with the true gradient and the
 * Hessian R'R/t. If ‖Rv‖ ≤ σ‖v‖_H for the Hessian H between x and x*, strong convexity gives
 *
 * <pre>‖x − x*‖_H ≤ ‖p‖_H + σ‖Rp‖/t,</pre>
 *
 * and without a constraint or an l1 penalty the first term falls away. {@link #budget} adds what
 * rounding may hide, and converts to the relative error of the predictions. docs/certificate.md
 * derives each term, and says which are proven and which are estimated.
 */
public final class Certificate {
  /**
   * The share of H that may fail to be there, because it drifts or is artificial. The step's reach
   * is measured to twice Newton's step, which holds the optimum if half of H is left; a fifth keeps
   * clear of that for both causes together.
   */
  private static final double MOST_MISSING = 0.2;

  /**
   * At the optimum the computed step is the rounding itself. The step term counts it up to twice,
   * as ‖p‖_H and σ‖Rp‖, each with a tenth to spare, so the total stays above 3.2 times the
   * rounding.
   */
  private static final double AT_ROUNDING = 4;

  /** A sketch's σ and condition number, each up to about 30, multiply the rounding in the step. */
  private static final double NEAR_ROUNDING = 1000;

  private Certificate() {}

  /** Judges the point that some evidence describes. */
  public static Judgement judge(Evidence evidence, double tolerance) {
    int outputs = evidence.outputs().size();
    List<Part> parts = new ArrayList<>();
    double[] errors = new double[outputs];
    double[] roundings = new double[outputs];
    for (int c = 0; c < outputs; c++) {
      Output output = evidence.outputs().get(c);
      ErrorBudget budget = budget(evidence, output);
      double strictness = strictness(evidence, output);
      parts.add(
          new Part(budget, strictness, grade(evidence, output, budget, tolerance * strictness)));
      // Duality works in H's norm.
      double unit = output.size() / evidence.curvature().amplification();
      errors[c] = unit * (budget.step() + budget.subproblem() + budget.rows() + budget.sums());
      roundings[c] = unit * budget.rows();
    }
    boolean flat = evidence.curvature().artificial() > MOST_MISSING;
    boolean certified = new Judgement(parts, Double.NaN, flat).certified();
    if (certified && evidence.duality().refutes(errors)) {
      certified = false;
      ErrorBudget unknown = new ErrorBudget(Double.POSITIVE_INFINITY, 0, 0, 0, 0);
      parts.replaceAll(part -> new Part(unknown, part.strictness(), Grade.UNMET));
    }
    double gap = evidence.duality().gap(errors, roundings, certified, flat);
    return new Judgement(List.copyOf(parts), gap, flat);
  }

  /** Returns the terms of one output's relative error. */
  static ErrorBudget budget(Evidence evidence, Output output) {
    Model model = evidence.model();
    double stretch = stretch(evidence);
    double step = stretch * output.modelNorm() / model.length();
    double subproblem = 0;
    if (model.constrained()) {
      step += output.hessianNorm();
      // The true ‖p‖_H may be larger by βρ, and the true ‖Rp‖ by ρ.
      subproblem = (model.shrink() + stretch / model.length()) * output.unsolved();
    }
    // ‖Av‖ / s ≤ (γ/s) ‖v‖_H.
    double unit = evidence.curvature().amplification() / output.size();
    return new ErrorBudget(
        times(unit, step),
        times(unit, subproblem),
        times(unit, rowRounding(output)),
        times(unit, sumRounding(model.condition(), output.residual(), evidence.precise())),
        times(1 / output.size(), output.storage()));
  }

  /** A term of 0 stays 0 where s is 0, as it is when b is. */
  private static double times(double unit, double term) {
    return term == 0 ? 0 : unit * term;
  }

  /** Returns a σ that holds all the way from x to the optimum, or infinity if none is known. */
  private static double stretch(Evidence evidence) {
    Curvature curvature = evidence.curvature();
    boolean known =
        curvature.drift() <= MOST_MISSING
            && !(curvature.artificial() > MOST_MISSING && curvature.reducible());
    return known ? evidence.model().stretch() / (1 - curvature.drift()) : Double.POSITIVE_INFINITY;
  }

  /**
   * Returns ε times the size, in H's norm, of the rows' terms and derivatives. A row's rounding
   * acts as a change of its target, which moves the fit by no more than itself.
   */
  public static double rowRounding(Output output) {
    return Vectors.EPSILON * (output.terms() + output.derivatives());
  }

  /** Returns εκr/4: a plain sum rounds by about ε‖a‖r/4 in a column a, and R⁻ᵀ magnifies by κ. */
  static double sumRounding(double condition, double residual, boolean precise) {
    return precise ? 0 : Vectors.EPSILON / 4 * condition * residual;
  }

  /**
   * Returns the share of the tolerance that an output must meet. A few enormous rows swell s until
   * any error in the other rows would pass, so s counts without them. If plain least squares cannot
   * fit them, they swell every prediction, and count again by their residual or by the predictions,
   * whichever is less.
   */
  private static double strictness(Evidence evidence, Output output) {
    boolean plain = evidence.curvature().constant() && !evidence.model().constrained();
    return plain && output.lightShare() < 1
        ? Math.min(
            1,
            Math.max(
                output.lightShare(), Math.min(output.residual(), output.terms()) / output.size()))
        : output.lightShare();
  }

  /**
   * An error that misses its goal is still accepted where doubles can do no better: the pass was
   * precise, the error is near its own rounding terms, and three digits are left.
   */
  private static Grade grade(Evidence evidence, Output output, ErrorBudget budget, double goal) {
    double error = budget.total();
    if (error <= goal) {
      return Grade.MET;
    }
    if (!evidence.precise() || error > coarsest(evidence, output)) {
      return Grade.UNMET;
    }
    // Under a sketch a coarse subproblem may be the sketch's fault, which another factor cures.
    double most = evidence.model().exact() ? Double.POSITIVE_INFINITY : Roundoff.CANCELLED;
    double floor = budget.rounding() + Math.min(budget.subproblem(), most);
    if (error <= AT_ROUNDING * floor) {
      return Grade.AT_ROUNDING;
    }
    return error <= NEAR_ROUNDING * floor ? Grade.NEAR_ROUNDING : Grade.UNMET;
  }

  /**
   * Returns the largest error that rounding may account for. Beside enormous rows that constrained
   * least squares cannot fit, no norm can show three digits of the others. A factor of A itself is
   * accurate row by row and may stop there, but a sketch has mixed the rows and may not.
   */
  private static double coarsest(Evidence evidence, Output output) {
    double coarsest = Roundoff.COARSEST * strictness(evidence, output);
    if (evidence.model().exact() && evidence.curvature().constant()) {
      double unfitted = Roundoff.COARSEST * output.residual() / output.size();
      return unfitted > coarsest
          ? Math.max(coarsest, Math.min(unfitted, Roundoff.NEGLIGIBLE))
          : coarsest;
    }
    return coarsest;
  }
}
