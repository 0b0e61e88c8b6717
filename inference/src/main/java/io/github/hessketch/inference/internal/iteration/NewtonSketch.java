package io.github.hessketch.inference.internal.iteration;

import io.github.hessketch.inference.Status;
import io.github.hessketch.inference.internal.SolveOptions;
import io.github.hessketch.inference.internal.certificate.Certificate;
import io.github.hessketch.inference.internal.certificate.Judgement;
import io.github.hessketch.inference.internal.certificate.ModelStep;
import io.github.hessketch.inference.internal.certificate.Outcome;
import io.github.hessketch.inference.internal.objective.EvaluatedPoint;
import io.github.hessketch.inference.internal.objective.Movement;
import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.inference.internal.objective.RowCurvatures;
import io.github.hessketch.inference.internal.penalty.Subproblem;
import io.github.hessketch.inference.internal.preconditioner.Preconditioner;
import io.github.hessketch.inference.internal.preconditioner.Preconditioners;
import io.github.hessketch.linalg.InvalidInputException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The iterative Hessian sketch for any loss and any penalty. Each step minimises a quadratic model
 * with the true gradient and the approximate Hessian R'R. The squared loss keeps one R; another
 * loss gets a new one when its curvatures have changed.
 */
final class NewtonSketch extends SolverLoop {
  /** Up to this change in the curvatures, further steps are cheaper than a new factor. */
  private static final double STALE_SHARE = 0.1;

  /** Within this ratio of every row's curvature, a new factor would not speed up slow steps. */
  private static final double FRESH_RATIO = 1.5;

  /** A new factor costs about as much as this many steps, so each is used for as many. */
  private static final int LEAST_STEPS = 3;

  /** With this share of its gain as damping, a step moves a prediction z by at most about 3|z|. */
  private static final double DAMPING = 0.1;

  private final Pace pace = new Pace();
  private int round;

  /** Whether the factors are damped, since a step has run into a wall. */
  private boolean wary;

  NewtonSketch(Objective objective, Preconditioners preconditioners, SolveOptions options) {
    super(objective, preconditioners, options);
  }

  @Override
  public Outcome run(@Nullable EvaluatedPoint known) {
    Stepper stepper = start(known);
    if (!Double.isFinite(objective.value(stepper.point()))) {
      throw new InvalidInputException(
          "the loss overflows at the feasible coefficients nearest to 0; rescale A, the offsets or the constraint");
    }
    while (true) {
      ModelStep step = stepper.propose();
      Preconditioner preconditioner = step.preconditioner;
      Movement movement = step.from.since(preconditioner.anchor);
      Judgement judgement = certificate.forecast(step);
      boolean nearlyDone = judgement.ends(pace.gaining());
      boolean stale =
          isStale(movement, nearlyDone) || (stepper.hitWall() && !wary && pace.steps() > 0);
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
        wary = (wary || stepper.hitWall()) && !nearlyDone;
        stepper = renewed(step.from, wary ? damping(step) : 0);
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
    if (moved) {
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

  /** Returns the floor for the next factor's curvatures, for each unit of weight. */
  private double damping(ModelStep step) {
    return DAMPING * step.decrement() * step.decrement() / objective.problem.meanWeight();
  }

  private boolean dropsSpentRows(ModelStep step) {
    double rounding = step.from.precise() ? certificate.tolerance().rounding(step, 0) : 0;
    return pace.steps() == 0 && objective.dropSpentRows(step.from, step.decrement(), 4 * rounding);
  }

  private boolean isStale(Movement movement, boolean nearlyDone) {
    boolean changed =
        movement.leastRatio() < 1 / FRESH_RATIO || movement.greatestRatio() > FRESH_RATIO;
    return (movement.changedShare() > STALE_SHARE && pace.steps() >= LEAST_STEPS)
        || (changed && !pace.gaining())
        || (nearlyDone && movement.leastRatio() < Certificate.STALEST);
  }

  private Stepper renewed(EvaluatedPoint point) {
    return renewed(point, 0);
  }

  private Stepper renewed(EvaluatedPoint point, double damping) {
    pace.restart();
    return new Stepper(
        objective, preconditioners.renewed(point.curvatures().damped(damping), round), point);
  }
}
