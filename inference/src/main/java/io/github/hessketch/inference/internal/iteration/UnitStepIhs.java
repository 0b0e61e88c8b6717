package io.github.hessketch.inference.internal.iteration;

import io.github.hessketch.inference.Status;
import io.github.hessketch.inference.internal.Roundoff;
import io.github.hessketch.inference.internal.certificate.ModelStep;
import io.github.hessketch.inference.internal.objective.EvaluatedPoint;
import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.inference.internal.preconditioner.Preconditioner;
import io.github.hessketch.inference.internal.preconditioner.Preconditioners;
import io.github.hessketch.linalg.InvalidInputException;
import org.jspecify.annotations.Nullable;

/**
 * The iterative Hessian sketch as the paper runs it: from x = 0, with a new sketch in every
 * iteration, and no line search. It diverges when the sketches are poor.
 */
final class UnitStepIhs implements SolverMethod {
  private final Preconditioners preconditioners;
  private int sketchRound;
  private double firstValue;
  private boolean diverged;

  UnitStepIhs(Preconditioners preconditioners) {
    this.preconditioners = preconditioners;
  }

  @Override
  public EvaluatedPoint start(Objective objective, @Nullable EvaluatedPoint known) {
    if (!objective.problem.quadratic()) {
      throw new InvalidInputException(
          "unit steps are for the squared loss; other losses need the line search");
    }
    double[][] x = objective.penalty.feasible(known == null ? objective.problem.origin() : known.x);
    EvaluatedPoint point = objective.evaluate(x, false, objective.problem.startingCurvatures());
    firstValue = objective.value(point);
    return point;
  }

  @Override
  public ModelStep propose(Objective objective, EvaluatedPoint point) {
    Preconditioner sketch =
        diverged
            ? preconditioners.kept(point.curvatures())
            : preconditioners.renewed(point.curvatures(), sketchRound++);
    return new ModelStep(objective, point, sketch, sketch.subproblem(objective.penalty), 1);
  }

  /** Sketches that converge at all leave up to 0.8 of the error in a step. */
  @Override
  public int usualSteps() {
    return 3;
  }

  @Override
  public boolean needs(Remedy remedy, Round round) {
    return remedy == Remedy.GIVE_UP && diverged;
  }

  @Override
  public @Nullable EvaluatedPoint advance(Round round) {
    ModelStep step = round.step();
    boolean precise = step.from.precise() || round.noisy();
    EvaluatedPoint next = step.objective.evaluate(step.next, precise, step.from.curvatures());
    diverged = !(step.objective.value(next) <= Roundoff.DIVERGED * firstValue);
    if (diverged) {
      return null;
    }
    round.count(() -> step.next);
    return next;
  }

  @Override
  public Status failure() {
    return Status.DIVERGED;
  }
}
