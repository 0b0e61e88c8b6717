package io.github.hessketch.inference.internal.iteration;

import io.github.hessketch.inference.Status;
import io.github.hessketch.inference.internal.SolveOptions;
import io.github.hessketch.inference.internal.certificate.Judgement;
import io.github.hessketch.inference.internal.certificate.ModelStep;
import io.github.hessketch.inference.internal.certificate.Outcome;
import io.github.hessketch.inference.internal.objective.EvaluatedPoint;
import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.inference.internal.objective.RowCurvatures;
import io.github.hessketch.inference.internal.penalty.Subproblem;
import io.github.hessketch.inference.internal.preconditioner.Preconditioner;
import io.github.hessketch.inference.internal.preconditioner.Preconditioners;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The iterative Hessian sketch for any loss and any penalty. Each step minimises a quadratic model
 * with the true gradient and the approximate Hessian R'R. The squared loss keeps one R; another
 * loss gets a new one when its curvatures have changed.
 */
final class NewtonSketch extends SolverLoop {

  /**
   * No row's entries are so large that a shorter step could help, so a rejected one counts as idle.
   */
  private static final double SHORTEST = 1e-100;

  private final Pace pace = new Pace();
  private int round;

  NewtonSketch(Objective objective, Preconditioners preconditioners, SolveOptions options) {
    super(objective, preconditioners, options);
  }

  @Override
  public Outcome run(@Nullable EvaluatedPoint known) {
    Stepper stepper = start(known);
    Renewal renewal = new Renewal(pace, objective.problem.meanWeight());
    while (true) {
      ModelStep step = stepper.propose();
      Preconditioner preconditioner = step.preconditioner;

      Judgement judgement = certificate.forecast(step);
      boolean nearlyDone = judgement.ends(pace.gaining());
      boolean stale = renewal.isDue(step, stepper.hitWall(), nearlyDone);
      if (!stale && nearlyDone) {
        Judgement proven = certificate.judge(step);
        if (proven.ends(pace.gaining())) {
          return certificate.conclude(step, proven, Status.STALLED);
        }
        judgement = proven;
      }
      if (exhausted()) {
        return stop(step, Status.ITERATION_LIMIT);
      } else if (stale) {
        stepper = renewed(step.from, renewal.next(step, stepper.hitWall(), nearlyDone));
      } else if (dropsSpentRows(step)) {
        stepper =
            renewed(objective.evaluate(step.from.x, step.from.precise(), step.from.curvatures()));
      } else if (!step.from.precise() && (judgement.noisy() || pace.stalled(preconditioner))) {
        stepper.moveTo(objective.evaluate(step.from.x, true, preconditioner.anchor));
        pace.restart();
      } else if (preconditioner.provenBad()) {
        preconditioners.rejectAsIllConditioned(preconditioner);
        stepper = renewed(step.from);
      } else if ((pace.stalled(preconditioner) || pace.crawled())
          && preconditioners.rejectAsStalled()) {
        pace.changePlan();
        stepper = renewed(step.from);
      } else if (pace.stalled(preconditioner)) {
        return stop(step, Status.STALLED);
      } else if (advance(stepper, step, judgement) && !objective.problem.quadratic()) {
        Outcome separable = certificate.separation(stepper.point(), preconditioner.anchor);
        if (separable != null) {
          return separable;
        }
        if (preconditioners.hasRoundAfter(round)) {
          round++;
          stepper = renewed(stepper.point());
        }
      }
    }
  }

  private boolean advance(Stepper stepper, ModelStep step, Judgement judgement) {
    boolean moved = stepper.attempt(step);
    count(() -> stepper.point().x);
    if (moved || step.length < SHORTEST) {
      // Where the curvatures move, so do the factors in the bound; the step itself is a steadier
      // measure.
      double error = objective.problem.quadratic() ? judgement.shortfall() : step.decrement();
      double fall = objective.value(step.from) - objective.value(stepper.point());
      pace.record(
          error,
          fall > 0 && LineSearch.visible(fall, objective.magnitude(step.from)),
          step.preconditioner);
    }
    return moved;
  }

  /**
   * Starts from a least-squares fit: to the targets, or to the loss's own guess of the predictions.
   */
  private Stepper start(@Nullable EvaluatedPoint known) {
    RowCurvatures guess = objective.problem.startingCurvatures();
    if (!objective.problem.quadratic() && (known != null || preconditioners.hasRoundAfter(0))) {
      // A sketch with several rounds was trained on the Hessians of Newton's method from 0.
      double[][] x =
          objective.penalty.feasible(known == null ? objective.problem.origin() : known.x);
      EvaluatedPoint point =
          known != null && Arrays.deepEquals(x, known.x)
              ? known
              : objective.evaluate(x, false, guess);
      return new Stepper(objective, preconditioners.kept(point.curvatures()), point);
    }
    Preconditioner first = preconditioners.kept(guess);
    Subproblem subproblem = first.subproblem(objective.penalty);
    return new Stepper(
        objective, first, subproblem, startNear(firstGuess(subproblem, known), guess));
  }

  private boolean dropsSpentRows(ModelStep step) {
    double rounding = step.from.precise() ? certificate.tolerance().rounding(step, 0) : 0;
    return pace.steps() == 0 && objective.dropSpentRows(step.from, step.decrement(), 4 * rounding);
  }

  private Stepper renewed(EvaluatedPoint point) {
    return renewed(point, point.curvatures());
  }

  private Stepper renewed(EvaluatedPoint point, RowCurvatures curvatures) {
    pace.restart();
    return new Stepper(objective, preconditioners.renewed(curvatures, round), point);
  }
}
