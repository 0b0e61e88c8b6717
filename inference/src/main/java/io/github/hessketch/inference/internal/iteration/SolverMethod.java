package io.github.hessketch.inference.internal.iteration;

import io.github.hessketch.inference.Status;
import io.github.hessketch.inference.internal.certificate.ModelStep;
import io.github.hessketch.inference.internal.objective.EvaluatedPoint;
import io.github.hessketch.inference.internal.objective.Objective;
import org.jspecify.annotations.Nullable;

/**
 * A way to take steps, which the {@link Driver} runs. It keeps its own factor and memory. The
 * driver keeps the objective and the point, and the certificate decides the status.
 */
public interface SolverMethod {
  /** Returns the first point, given one that was evaluated on these rows if there is one. */
  EvaluatedPoint start(Objective objective, @Nullable EvaluatedPoint known);

  /** Returns the step to the minimiser of its model at a point. */
  ModelStep propose(Objective objective, EvaluatedPoint point);

  /** Returns the number of steps in which it halves {@link #progress} while all goes well. */
  int usualSteps();

  /** Returns a measure of the error by which its steps are compared. */
  default double progress(Round round) {
    return round.shortfall();
  }

  /** Returns whether it is content to stop at a point that is good enough. */
  default boolean mayStop(Round round) {
    return true;
  }

  /** Returns whether it needs a remedy before its next step. Asking changes nothing. */
  boolean needs(Remedy remedy, Round round);

  /**
   * Does its own part of a remedy, and returns the point to go on from. The objective and the point
   * are those after the driver's part.
   */
  default EvaluatedPoint apply(
      Remedy remedy, Round round, Objective objective, EvaluatedPoint point) {
    return point;
  }

  /** Takes a step and counts its iterations. Returns the new point, or null if it turned back. */
  @Nullable EvaluatedPoint advance(Round round);

  /** Returns the status with which it gives up. */
  default Status failure() {
    return Status.STALLED;
  }
}
