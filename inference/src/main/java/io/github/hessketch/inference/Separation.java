package io.github.hessketch.inference;

import io.github.hessketch.linalg.internal.kernel.Vectors;

/** Recognises a loss that falls for ever along a ray, so that no minimiser exists. */
final class Separation {
  /** A step whose resisted part is this small, relative to all of it, is a ray up to rounding. */
  private static final double CERTAIN = 1e-10;

  private static final double LIKELY = 1e-5;

  private Separation() {}

  /** Returns whether the point, or the step that led to it, separates the data. */
  static boolean proven(Objective objective, Point point, double[] step) {
    Movement movement = point.movement;
    boolean separates = movement.largestFromOrigin > 0 && movement.resistedFromOrigin == 0;
    return objective.design.interceptSeparates()
        || (separates && unbounded(objective, point.x[0]))
        || (isRay(objective, movement, step, CERTAIN) && objective.noRowResists(step));
  }

  /** Returns whether the step nearly does, so that telling needs precise gradients. */
  static boolean likely(Objective objective, Point point, double[] step) {
    return isRay(objective, point.movement, step, LIKELY);
  }

  private static boolean isRay(
      Objective objective, Movement movement, double[] step, double share) {
    return movement.largest > 0.01
        && movement.resisted <= share * movement.largest
        && unbounded(objective, step);
  }

  private static boolean unbounded(Objective objective, double[] direction) {
    double[] stopped = Vectors.plus(direction, -1, objective.penalty.ray(direction));
    return objective.ridge == 0 && Vectors.largest(stopped) <= CERTAIN * Vectors.largest(direction);
  }
}
