package io.github.hessketch.inference.internal.iteration;

import io.github.hessketch.inference.internal.SolveOptions;
import io.github.hessketch.inference.internal.certificate.Evidence;
import io.github.hessketch.inference.internal.certificate.Judgement;
import io.github.hessketch.inference.internal.certificate.Judgement.Grade;
import io.github.hessketch.inference.internal.certificate.Judgement.Part;
import io.github.hessketch.inference.internal.certificate.ModelStep;
import io.github.hessketch.inference.internal.objective.Objective;
import java.util.function.Supplier;

/** One turn of the {@link Driver}'s loop: a proposed step, and what is known about its point. */
public record Round(
    ModelStep step, Evidence evidence, Judgement verdict, Pace pace, SolveOptions options) {
  /** The step term cannot fall below a few times the rounding of the pass that found it. */
  private static final double NOISY = 8;

  /** Returns whether the verdict is as good as further steps could make it. */
  boolean finished() {
    return verdict.reaches(pace.gaining() ? Grade.AT_ROUNDING : Grade.NEAR_ROUNDING);
  }

  /** Returns the largest error of an output, over the share of the tolerance that it must meet. */
  double shortfall() {
    double shortfall = 0;
    for (Part part : verdict.parts()) {
      shortfall = Math.max(shortfall, part.budget().total() / part.strictness());
    }
    return shortfall;
  }

  /**
   * Returns whether rounding takes half of the tolerance, so that precise passes will be needed.
   */
  boolean needsPrecision() {
    return limitedByRounding(Double.POSITIVE_INFINITY);
  }

  /** Returns whether, besides, the error has come down to that rounding. */
  public boolean noisy() {
    return limitedByRounding(NOISY);
  }

  private boolean limitedByRounding(double within) {
    for (Part part : verdict.parts()) {
      double floor = part.budget().rounding() + part.budget().subproblem();
      if (part.grade() != Grade.MET
          && floor > options.tolerance() * part.strictness() / 2
          && part.budget().total() < within * floor) {
        return !step.from.precise();
      }
    }
    return false;
  }

  /**
   * Returns whether artificial curvature stands in the way, given whether the steps have stalled.
   */
  public boolean tooArtificial(boolean stalled) {
    return ((verdict.flat() && evidence.curvature().reducible()) || stalled)
        && step.from.hasLinearRows()
        && step.objective.canReduceArtificialCurvature();
  }

  boolean exhausted() {
    return step.objective.log.iterations() >= options.maxIterations();
  }

  /** Counts an iteration that has reached these coefficients. */
  public void count(Supplier<double[][]> x) {
    Objective objective = step.objective;
    objective.log.countIteration(options.observer(), () -> objective.problem.coefficients(x.get()));
  }
}
