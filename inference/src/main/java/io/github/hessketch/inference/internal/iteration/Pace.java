package io.github.hessketch.inference.internal.iteration;

/** Tells whether the steps still reduce the error. It never says that an answer is right. */
public final class Pace {
  private final int usualSteps;
  private double milestone;
  private int steps;
  private int sinceHalving;
  private int idle;
  private boolean arrived;
  private boolean fell;

  Pace(int usualSteps) {
    this.usualSteps = usualSteps;
    restart();
  }

  /** Forgets the errors so far, since they are now measured in another way. */
  void restart() {
    milestone = Double.POSITIVE_INFINITY;
    steps = 0;
    sinceHalving = 0;
    idle = 0;
    arrived = true;
    fell = true;
  }

  /** Counts a step, in which the objective may have fallen by more than its rounding. */
  void countStep(boolean visiblyFell) {
    steps++;
    arrived = true;
    fell = visiblyFell;
  }

  /** Notes the error at the present point, unless that was done before a step that turned back. */
  void observe(double error) {
    if (arrived) {
      sinceHalving = error < milestone / 2 ? 0 : sinceHalving + 1;
      milestone = sinceHalving == 0 ? error : milestone;
      idle = fell || sinceHalving == 0 ? 0 : idle + 1;
    }
    arrived = false;
  }

  /** Returns the steps since the last restart. */
  int steps() {
    return steps;
  }

  /** Returns whether the error has halved within the method's usual number of steps. */
  boolean gaining() {
    return sinceHalving < usualSteps;
  }

  /** Returns the steps in a row that have neither halved the error nor lowered the objective. */
  public int idle() {
    return idle;
  }
}
