package io.github.hessketch.inference.internal;

import io.github.hessketch.inference.Guard;
import io.github.hessketch.inference.internal.SolveLog.Observer;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.support.Deadline;
import io.github.hessketch.models.Sketch;
import org.jspecify.annotations.Nullable;

/** A solver's options. */
public record SolveOptions(
    @Nullable Sketch sketch,
    boolean direct,
    Guard guard,
    boolean unitSteps,
    double tolerance,
    int maxIterations,
    int threads,
    long seed,
    @Nullable Observer observer,
    Deadline deadline) {
  public SolveOptions {

    if (unitSteps && sketch == null) {
      throw new InvalidInputException("unit steps need a sketch; name one");
    }
    if (guard == Guard.ESTIMATE && sketch == null) {
      throw new InvalidInputException("the estimate guard needs a sketch to judge; name one");
    }

    if (!(tolerance >= 0 && tolerance < 1)) {
      throw new InvalidInputException(
          "the tolerance must be at least 0 and below 1, but is " + tolerance);
    }
    if (maxIterations < 0) {
      throw new InvalidInputException(
          "the iteration limit must not be negative, but is " + maxIterations);
    }
    if (threads < 1) {
      throw new InvalidInputException("the thread count must be at least 1, but is " + threads);
    }
  }

  /** Returns these options with another sketch. */
  public SolveOptions withSketch(Sketch other) {
    return new SolveOptions(
        other,
        direct,
        guard,
        unitSteps,
        tolerance,
        maxIterations,
        threads,
        seed,
        observer,
        deadline);
  }

  /** Returns these options for a part of a solve. */
  public SolveOptions with(double ownTolerance, @Nullable Observer ownObserver) {
    return new SolveOptions(
        sketch,
        direct,
        guard,
        unitSteps,
        ownTolerance,
        maxIterations,
        threads,
        seed,
        ownObserver,
        deadline);
  }

  /** Returns these options with the clock of their time limit running, unless it already is. */
  public SolveOptions started() {
    return new SolveOptions(
        sketch,
        direct,
        guard,
        unitSteps,
        tolerance,
        maxIterations,
        threads,
        seed,
        observer,
        deadline.started());
  }
}
