package io.github.hessketch.inference.internal.iteration;

import io.github.hessketch.inference.internal.preconditioner.Preconditioner;

/** Tells a loop whether its steps still gain. It never says that an answer is right. */
final class Pace {
  /** Any usable preconditioner halves the error in this many steps, as a rule. */
  private static final int USUAL_STEPS = 3;

  /** An exact factor that has not halved it by now never will. */
  private static final int MOST_EXACT_STEPS = 6;

  /** At this many steps for each halving, ten digits take most of the default 1000 iterations. */
  private static final int MOST_SKETCHED_STEPS = 25;

  /** A sketch that needs more steps than this in all leaves too few for the next plan. */
  private static final int STEPS_FOR_EACH_SKETCH = 250;

  private double milestone = Double.POSITIVE_INFINITY;
  private int steps;
  private int sinceHalving;
  private int idle;
  private int sketchedSteps;

  /** Counts a step that began at this error, and in which the objective may have fallen visibly. */
  void record(double error, boolean fell, Preconditioner used) {
    steps++;
    sketchedSteps += used.exact() ? 0 : 1;
    if (error < milestone / 2) {
      milestone = error;
      sinceHalving = 0;
    } else {
      sinceHalving++;
    }
    idle = fell || sinceHalving == 0 ? 0 : idle + 1;
  }

  /** Forgets the errors so far, since they are now measured in another way. */
  void restart() {
    idle = 0;
    steps = 0;
    milestone = Double.POSITIVE_INFINITY;
    sinceHalving = 0;
  }

  void changePlan() {
    sketchedSteps = 0;
  }

  /** Returns the steps since the last restart. */
  int steps() {
    return steps;
  }

  boolean gaining() {
    return sinceHalving < USUAL_STEPS;
  }

  boolean stalled(Preconditioner used) {
    return idle >= (used.exact() ? MOST_EXACT_STEPS : MOST_SKETCHED_STEPS);
  }

  boolean crawled() {
    return sketchedSteps >= STEPS_FOR_EACH_SKETCH;
  }
}
