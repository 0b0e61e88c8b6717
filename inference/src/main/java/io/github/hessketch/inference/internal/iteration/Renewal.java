package io.github.hessketch.inference.internal.iteration;

import io.github.hessketch.inference.internal.certificate.Certificate;
import io.github.hessketch.inference.internal.certificate.ModelStep;
import io.github.hessketch.inference.internal.objective.Movement;
import io.github.hessketch.inference.internal.objective.RowCurvatures;

/** When Newton's method needs a new factor, and for which curvatures. */
final class Renewal {
  /** Up to this change in the curvatures, further steps are cheaper than a new factor. */
  static final double STALE_SHARE = 0.1;

  /** Within this ratio of every row's curvature, a new factor would not speed up slow steps. */
  private static final double FRESH_RATIO = 1.5;

  /** A new factor costs about as much as this many steps, so each is used for as many. */
  private static final int LEAST_STEPS = 3;

  /** With this share of its gain as damping, a step moves a prediction z by at most about 3|z|. */
  private static final double DAMPING = 0.1;

  private final Pace pace;
  private final double meanWeight;

  /** Factors are damped from a step that runs into a wall until the end seems near. */
  private boolean damped;

  Renewal(Pace pace, double meanWeight) {
    this.pace = pace;
    this.meanWeight = meanWeight;
  }

  boolean isDue(ModelStep step, boolean hitWall, boolean nearlyDone) {
    Movement movement = step.from.since(step.preconditioner.anchor);
    boolean changed =
        movement.leastRatio() < 1 / FRESH_RATIO || movement.greatestRatio() > FRESH_RATIO;
    return (movement.changedShare() > STALE_SHARE && pace.steps() >= LEAST_STEPS)
        || (changed && !pace.gaining())
        || (nearlyDone && movement.leastRatio() < Certificate.STALEST)
        || (damped ? step.preconditioner.blind : hitWall && pace.steps() > 0);
  }

  /** Returns the curvatures for the factor that is due. */
  RowCurvatures next(ModelStep step, boolean hitWall, boolean nearlyDone) {
    damped = (damped || hitWall) && !nearlyDone && !step.preconditioner.blind;
    double gain = step.decrement() * step.decrement();
    return step.from.curvatures().damped(damped ? DAMPING * gain / meanWeight : 0);
  }
}
