package io.github.hessketch.inference.internal.iteration;

import io.github.hessketch.inference.Status;
import io.github.hessketch.inference.internal.Roundoff;
import io.github.hessketch.inference.internal.SolveOptions;
import io.github.hessketch.inference.internal.certificate.Certificate;
import io.github.hessketch.inference.internal.certificate.Evidence;
import io.github.hessketch.inference.internal.certificate.Inspection;
import io.github.hessketch.inference.internal.certificate.Judgement;
import io.github.hessketch.inference.internal.certificate.ModelStep;
import io.github.hessketch.inference.internal.certificate.Outcome;
import io.github.hessketch.inference.internal.objective.EvaluatedPoint;
import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.inference.internal.preconditioner.Preconditioners;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * The solver's loop. Every {@link SolverMethod} runs in it, and ends by the {@link Certificate}.
 */
public final class Driver {
  private final SolverMethod method;
  private final SolveOptions options;
  private final Pace pace;
  private Objective objective;
  private EvaluatedPoint point;
  private EvaluatedPoint best;
  private @Nullable Evidence measured;

  private Driver(
      SolverMethod method, Objective objective, SolveOptions options, EvaluatedPoint start) {
    this.method = method;
    this.objective = objective;
    this.options = options;
    pace = new Pace(method.usualSteps());
    point = start;
    best = start;
  }

  /** Solves with a dense factor, from a point that was evaluated on these rows if there is one. */
  public static Outcome solve(
      Objective objective,
      Preconditioners preconditioners,
      SolveOptions options,
      @Nullable EvaluatedPoint known) {
    SolverMethod method;
    if (options.unitSteps()) {
      method = new UnitStepIhs(preconditioners);
    } else if (objective.problem.quadratic() && objective.smooth()) {
      method = new Refinement(preconditioners);
    } else {
      method = new NewtonSketch(preconditioners);
    }
    return run(method, objective, options, known);
  }

  /** Runs a method. It throws {@link CancellationException} only if it has no point to return. */
  public static Outcome run(
      SolverMethod method,
      Objective objective,
      SolveOptions options,
      @Nullable EvaluatedPoint known) {
    Driver driver = new Driver(method, objective, options, method.start(objective, known));
    try {
      return driver.iterate();
    } catch (CancellationException e) {
      return Outcome.stopped(e, driver.best);
    }
  }

  /** Returns the outcome of a step's point if it needs no further step, and else null. */
  public static @Nullable Outcome certify(ModelStep step, double tolerance) {
    Judgement verdict = Certificate.judge(Inspection.measure(step), tolerance);
    return verdict.reaches(Judgement.Grade.AT_ROUNDING)
        ? Outcome.converged(step, verdict, tolerance)
        : null;
  }

  private Outcome iterate() {
    while (true) {
      // 1. Propose a step.
      ModelStep step = method.propose(objective, point);

      // 2. Gather evidence, and judge it. A pass is spent on it only when the end seems near.
      Round round = judge(step, Inspection.forecast(step, measured));
      pace.observe(method.progress(round));
      if (round.finished() && method.mayStop(round)) {
        round = measure(step);
        if (round.finished()) {
          return Outcome.converged(step, round.verdict(), options.tolerance());
        }
      }
      if (round.exhausted()) {
        return stop(step, Status.ITERATION_LIMIT);
      }

      // 3. Apply a remedy, if one is needed.
      Remedy remedy = neededRemedy(round);
      if (remedy == Remedy.GIVE_UP) {
        return stop(step, method.failure());
      } else if (remedy != null) {
        apply(remedy, round);
        continue;
      }

      // 4. Advance.
      EvaluatedPoint next = method.advance(round);
      if (next != null) {
        double fall = objective.value(point) - objective.value(next);
        pace.countStep(fall > 0 && Roundoff.visible(fall, objective.magnitude(point)));
        moveTo(next);
        Outcome separable = Outcome.ifSeparable(step, next);
        if (separable != null) {
          return separable;
        }
      }
    }
  }

  private Round judge(ModelStep step, Evidence evidence) {
    return new Round(
        step, evidence, Certificate.judge(evidence, options.tolerance()), pace, options);
  }

  private Round measure(ModelStep step) {
    measured = Inspection.measure(step);
    return judge(step, measured);
  }

  /** Ends for the given reason, unless the point can be certified after all. */
  private Outcome stop(ModelStep step, Status reason) {
    Judgement verdict = measure(step).verdict();
    return verdict.certified()
        ? Outcome.converged(step, verdict, options.tolerance())
        : Outcome.unfinished(step, verdict, best, reason);
  }

  private @Nullable Remedy neededRemedy(Round round) {
    for (Remedy remedy : Remedy.values()) {
      if (method.needs(remedy, round)) {
        return remedy;
      }
    }
    return null;
  }

  private void apply(Remedy remedy, Round round) {
    Objective before = objective;
    objective =
        switch (remedy) {
          case RESTORE_ROWS -> objective.withMoreRows();
          case DROP_SATURATED_ROWS -> objective.withoutSaturatedRows();
          case REDUCE_ARTIFICIAL_CURVATURE -> objective.withLessArtificialCurvature();
          case REFACTOR, RAISE_PRECISION, REPLACE_SKETCH, GIVE_UP -> objective;
        };
    if (remedy == Remedy.RAISE_PRECISION || !objective.equals(before)) {
      boolean precise = point.precise() || remedy == Remedy.RAISE_PRECISION;
      moveTo(objective.evaluate(point.x, precise, round.step().preconditioner.anchor));
    }
    moveTo(method.apply(remedy, round, objective, point));
    if (remedy != Remedy.RESTORE_ROWS) {
      pace.restart();
    }
  }

  /**
   * Of two points that rounding cannot tell apart, the later is the better. A precise point is
   * better than any plain one, whose objective may be wrong by any amount.
   */
  private void moveTo(EvaluatedPoint next) {
    double rise = objective.value(next) - objective.value(best);
    boolean better =
        next.precise() == best.precise()
            ? !(rise > 0 && Roundoff.visible(rise, objective.magnitude(best)))
            : next.precise();
    if (better && Double.isFinite(objective.value(next))) {
      best = next;
    }
    if (next.precise() != point.precise()) {
      pace.restart();
    }
    point = next;
  }
}
