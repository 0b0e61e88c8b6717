package io.github.hessketch.inference.internal.preconditioner;

import io.github.hessketch.inference.Guard;
import io.github.hessketch.inference.internal.SolveLog;
import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.models.LearnedSketch;
import java.util.Locale;

/** When a sketch is replaced, and what the user is told. */
final class SketchGuard {
  /** A random sketch is replaced only when it is hopeless, since the next one is random too. */
  static final double HOPELESS_CONDITION = 30;

  /** A learned sketch is replaced when it is this many times worse than a random one should be. */
  private static final double WORSE_THAN_RANDOM = 3;

  /** The formula for a random sketch's condition number has a pole at m = d. */
  private static final double MOST_DISTORTION = 0.8;

  private SketchGuard() {}

  static Fidelity fidelity(AppliedSketch applied, Objective objective, Guard guard) {
    double distortion =
        Math.min(
            MOST_DISTORTION,
            Math.sqrt((double) objective.ridges.length / applied.matrix().numRows));
    double tolerable =
        applied.sketch() instanceof LearnedSketch
            ? WORSE_THAN_RANDOM * (1 + distortion) / (1 - distortion)
            : HOPELESS_CONDITION;
    // A ridge is part of the factor unsketched, so it is stretched by exactly 1.
    return new Fidelity(
        applied.sketch().name(),
        false,
        Math.max(1, applied.stretch()),
        guard == Guard.OFF ? Double.POSITIVE_INFINITY : tolerable);
  }

  static String illConditioned(Preconditioner bad) {
    return String.format(
        Locale.ROOT,
        "does not suit this matrix (condition number at least %.3g)",
        bad.provenCondition());
  }

  static void warnOfFallback(SolveLog log, String name, String reason) {
    log.warn("the " + name + " sketch " + reason + "; falling back to the solver's own choice");
  }
}
