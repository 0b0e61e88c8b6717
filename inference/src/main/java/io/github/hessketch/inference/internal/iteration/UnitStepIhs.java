package io.github.hessketch.inference.internal.iteration;

import io.github.hessketch.inference.Status;
import io.github.hessketch.inference.internal.SolveOptions;
import io.github.hessketch.inference.internal.certificate.Judgement;
import io.github.hessketch.inference.internal.certificate.ModelStep;
import io.github.hessketch.inference.internal.certificate.Outcome;
import io.github.hessketch.inference.internal.objective.EvaluatedPoint;
import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.inference.internal.objective.RowCurvatures;
import io.github.hessketch.inference.internal.preconditioner.Preconditioner;
import io.github.hessketch.inference.internal.preconditioner.Preconditioners;
import io.github.hessketch.linalg.InvalidInputException;
import org.jspecify.annotations.Nullable;

/**
 * The iterative Hessian sketch as the paper runs it: from x = 0, with a new sketch in every
 * iteration, and no line search. It diverges when the sketches are poor.
 */
final class UnitStepIhs extends SolverLoop {
  /** No run of unlucky sketches comes back from this far. */
  private static final double DIVERGED_GROWTH = 1e30;

  UnitStepIhs(Objective objective, Preconditioners preconditioners, SolveOptions options) {
    super(objective, preconditioners, options);
    if (!objective.problem.quadratic()) {
      throw new InvalidInputException(
          "unit steps are for the squared loss; other losses need the line search");
    }
  }

  @Override
  public Outcome run(@Nullable EvaluatedPoint known) {
    RowCurvatures ones = objective.problem.startingCurvatures();
    double[][] start =
        objective.penalty.feasible(known == null ? objective.problem.origin() : known.x);
    EvaluatedPoint point = objective.evaluate(start, false, ones);
    double first = objective.value(point);
    Pace pace = new Pace();
    for (int round = 0; ; round++) {
      Preconditioner sketch = preconditioners.renewed(ones, round);
      ModelStep step =
          new ModelStep(objective, point, sketch, sketch.subproblem(objective.penalty), 1);
      Judgement judgement = certificate.forecast(step);
      if (judgement.ends(pace.gaining())) {
        judgement = certificate.judge(step);
      }
      if (judgement.ends(pace.gaining())) {
        return certificate.conclude(step, judgement, Status.STALLED);
      }
      if (exhausted()) {
        return stop(step, Status.ITERATION_LIMIT);
      }
      pace.record(judgement.shortfall(), false, sketch);
      point = objective.evaluate(step.next, point.precise() || judgement.noisy(), ones);
      if (!(objective.value(point) <= DIVERGED_GROWTH * first)) {
        return stop(step, Status.DIVERGED);
      }
      count(() -> step.next);
    }
  }
}
