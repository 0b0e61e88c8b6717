package io.github.hessketch.inference.internal.certificate;

import io.github.hessketch.inference.internal.objective.EvaluatedPoint;
import io.github.hessketch.inference.internal.objective.HessianProducts;
import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.inference.internal.penalty.Subproblem;
import io.github.hessketch.inference.internal.preconditioner.Preconditioner;
import io.github.hessketch.inference.internal.terms.SeparableTerms;
import io.github.hessketch.linalg.internal.factor.Factor;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The step p from x to the minimiser of the model ‖Rp‖²/2t − g'p + penalty(x + p), where g is the
 * negative gradient that a pass found at x. It is 0 only at the optimum.
 */
public final class ModelStep {
  public final Objective objective;
  public final EvaluatedPoint from;
  public final Preconditioner preconditioner;
  public final double[][] descent;

  /** t. */
  public final double length;

  /** p and x + p, by output. */
  public final double[][] step;

  public final double[][] next;

  /** Rp, by output. */
  public final double[][] image;

  /** By output, a bound on how far Rp is from that of the exact minimiser. */
  final double[] resolutions;

  /**
   * The point that a certificate would stand for. That is x, or x + p where p is the exact Newton
   * step of least squares: it costs no pass, and only lowers the error.
   */
  final EvaluatedPoint answer;

  /**
   * Solves the model. The subproblem belongs to the preconditioner's factor; a smooth model needs
   * none.
   */
  public ModelStep(
      Objective objective,
      EvaluatedPoint from,
      Preconditioner preconditioner,
      @Nullable Subproblem subproblem,
      double length) {
    this.objective = objective;
    this.from = from;
    this.preconditioner = preconditioner;
    this.length = length;
    Factor factor = preconditioner.factor;
    descent = objective.descent(from);
    int outputs = descent.length;
    step = new double[outputs][];
    image = new double[outputs][];
    resolutions = new double[outputs];
    next =
        subproblem == null || objective.smooth()
            ? new double[outputs][]
            : from.precise()
                ? subproblem.solve(from.x, descent, objective.descentLow(from), length)
                : subproblem.solve(from.x, descent, length);
    for (int c = 0; c < outputs; c++) {
      if (subproblem == null || objective.smooth()) {
        image[c] = Vectors.times(length, factor.whiten(descent[c]));
        step[c] = factor.unwhiten(image[c]);
        next[c] = Vectors.plus(from.x[c], 1, step[c]);
      } else {
        step[c] = Vectors.plus(next[c], -1, from.x[c]);
        image[c] = preconditioner.dense().times(step[c]);
        resolutions[c] = subproblem.resolution(c);
      }
    }
    boolean newton =
        objective.problem.quadratic()
            && objective.smooth()
            && preconditioner.exact()
            && factor instanceof HessianFactor;
    answer = newton && !from.precise() ? objective.stationary(from, next, image) : from;
  }

  /**
   * Takes any guess q of a smooth model's Newton step, with Hq, and an R'R ≤ H. Then the true
   * step's length is at most ‖q‖_H + ‖R⁻ᵀ(g − Hq)‖, which becomes that of the image. Since q is
   * never rounded into x, this reaches far below what R alone would make of x's rounding.
   */
  public static ModelStep around(
      Objective objective,
      EvaluatedPoint from,
      Preconditioner lowerBound,
      double[][] guess,
      HessianProducts products) {
    ModelStep model = new ModelStep(objective, from, lowerBound, null, 1);
    Factor factor = lowerBound.factor;
    for (int c = 0; c < guess.length; c++) {
      double[] left = factor.whiten(Vectors.plus(model.descent[c], -1, products.images[c]));
      double rounding = Vectors.EPSILON * factor.condition() * factor.scaledNorm(guess[c]);
      double length = Math.sqrt(products.energies[c]) + Vectors.norm(left) + rounding;
      if (length < Vectors.norm(model.image[c])) {
        model.image[c] = new double[] {length};
        model.step[c] = Vectors.plus(guess[c], 1, factor.unwhiten(left));
        model.next[c] = Vectors.plus(from.x[c], 1, model.step[c]);
      }
    }
    return model;
  }

  /**
   * Takes the step 0, with R⁻ᵀr as its image for the objective's least subgradient r. Subgradients
   * are monotone, so ‖x − x*‖_H ≤ σ‖R⁻ᵀr‖, and no subproblem is needed. Returns null unless the
   * penalty is separable and R has full rank.
   */
  public static @Nullable ModelStep ofSubgradient(
      Objective objective, EvaluatedPoint from, Preconditioner preconditioner) {
    Factor factor = preconditioner.factor;
    ModelStep model = new ModelStep(objective, from, preconditioner, null, 1);
    for (int c = 0; c < from.x.length; c++) {
      SeparableTerms terms = objective.penalty.separable(c, factor.columns());
      if (terms == null || factor.rank() < factor.columns()) {
        return null;
      }
      model.image[c] = factor.whiten(terms.steepest(from.x[c], model.descent[c]));
      model.step[c] = new double[factor.columns()];
      model.next[c] = from.x[c];
    }
    return model;
  }

  /** Returns the Newton decrement ‖Rp‖/t of the first output. */
  public double decrement() {
    return Vectors.norm(image[0]) / length;
  }
}
