package io.github.hessketch.inference.internal.iteration;

import io.github.hessketch.inference.Status;
import io.github.hessketch.inference.internal.SolveOptions;
import io.github.hessketch.inference.internal.certificate.Judgement;
import io.github.hessketch.inference.internal.certificate.ModelStep;
import io.github.hessketch.inference.internal.certificate.Outcome;
import io.github.hessketch.inference.internal.objective.EvaluatedPoint;
import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.inference.internal.penalty.Subproblem;
import io.github.hessketch.inference.internal.preconditioner.ConjugateGradients;
import io.github.hessketch.inference.internal.preconditioner.Preconditioner;
import io.github.hessketch.inference.internal.preconditioner.Preconditioners;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Least squares without constraints. It starts from the sketched problem's solution and refines on
 * recomputed residuals, in twice the precision once rounding would show. Each correction is one
 * solve with an exact factor, or conjugate gradients with a sketched one.
 */
final class Refinement extends SolverLoop {
  Refinement(Objective objective, Preconditioners preconditioners, SolveOptions options) {
    super(objective, preconditioners, options);
  }

  @Override
  public Outcome run(@Nullable EvaluatedPoint known) {
    Outcome outcome = null;
    while (outcome == null) {
      outcome = refine(preconditioners.kept(objective.problem.startingCurvatures()), known);
    }
    return outcome;
  }

  /** Returns null after rejecting the preconditioner. */
  private @Nullable Outcome refine(Preconditioner preconditioner, @Nullable EvaluatedPoint known) {
    Subproblem newton = preconditioner.subproblem(objective.penalty);
    EvaluatedPoint point =
        known != null
                && !preconditioner.exact()
                && preconditioner.dense().nullDirections().isEmpty()
            ? known
            : objective.evaluate(firstGuess(newton, known), false, preconditioner.anchor);
    double previous = Double.POSITIVE_INFINITY;
    double lastPolish = Double.POSITIVE_INFINITY;
    while (true) {
      ModelStep step = new ModelStep(objective, point, preconditioner, newton, 1);
      Judgement judgement = certificate.judge(step);
      boolean gaining = judgement.shortfall() < previous / 2;
      // The error in x can still fall after the error in Ax has reached rounding.
      boolean polishing =
          judgement.ends(gaining)
              && judgement.error() > 0
              && lastPolish > 0
              && certificate.tolerance().beyondPredictions(step);
      if ((judgement.ends(gaining) && !polishing) || exhausted()) {
        return withLastStep(step, certificate.conclude(step, judgement, Status.ITERATION_LIMIT));
      }
      if (!gaining && !polishing && point.precise()) {
        return preconditioners.rejectAsStalled()
            ? null
            : certificate.conclude(step, judgement, Status.STALLED);
      }
      double[][] correction = correction(step, polishing);
      if (preconditioner.provenBad()) {
        preconditioners.rejectAsIllConditioned(preconditioner);
        return null;
      }
      if (polishing) {
        double size = relativeSize(preconditioner.dense(), correction, point.x);
        lastPolish = size > Vectors.EPSILON && size <= lastPolish / 2 ? size : 0;
      }
      boolean precise = point.precise() || judgement.needsPrecision() || !gaining;
      previous = precise == point.precise() ? judgement.shortfall() : Double.POSITIVE_INFINITY;
      point =
          objective.evaluate(Vectors.plus(point.x, 1, correction), precise, preconditioner.anchor);
    }
  }

  private double[][] correction(ModelStep step, boolean polishing) {
    Preconditioner preconditioner = step.preconditioner;
    if (preconditioner.exact()) {
      count(() -> step.next);
      return step.step;
    }
    // What polishing leaves in Ax returns κ-fold in x, so it runs past what products can resolve.
    double reachable = ConjugateGradients.reachable(preconditioner.factor);
    double reduction =
        step.from.precise() && certificate.tolerance().beyondPredictions(step) ? 1e-7 : reachable;
    double[] goals = new double[step.image.length];
    for (int c = 0; c < goals.length; c++) {
      double aim = polishing ? 0 : certificate.tolerance().aim(step, c) / preconditioner.stretch();
      goals[c] = Math.max(aim, reduction * Vectors.norm(step.image[c]));
    }
    ConjugateGradients solver =
        new ConjugateGradients(
            v -> objective.hessianTimes(objective.problem.rows, v),
            preconditioner.factor,
            preconditioner::observe,
            step.image,
            goals);
    objective.log.watch(preconditioner.name(), solver.lanczos());
    boolean finished;
    do {
      double before = solver.residual(0);
      solver.step();
      if (!step.from.precise() && before > goals[0]) {
        objective.log.countContraction(preconditioner.name(), solver.residual(0) / before);
      }
      finished = solver.finish();
      count(() -> Vectors.plus(step.from.x, 1, solver.solution()));
    } while (!finished && !exhausted() && !preconditioner.provenBad());
    return solver.solution();
  }

  /** With an exact factor the next correction costs no pass, and only lowers the error. */
  private Outcome withLastStep(ModelStep step, Outcome outcome) {
    if (outcome.status() != Status.CONVERGED
        || !step.preconditioner.exact()
        || step.from.precise()) {
      return outcome;
    }
    double[] gains = new double[step.image.length];
    Arrays.setAll(gains, c -> Vectors.dot(step.image[c], step.image[c]) / 2);
    return new Outcome(
        outcome.status(),
        objective.stationary(step.from, step.next, gains),
        outcome.error(),
        outcome.gap());
  }

  private static double relativeSize(HessianFactor factor, double[][] correction, double[][] x) {
    double size = 0;
    for (int c = 0; c < x.length; c++) {
      double length = factor.scaledNorm(correction[c]);
      size = Math.max(size, length == 0 ? 0 : length / factor.scaledNorm(x[c]));
    }
    return size;
  }
}
