package io.github.hessketch.inference;

import java.util.Arrays;

/**
 * Chooses the length t of each step from the curvature along the last one (Barzilai and Borwein),
 * and accepts a step unless it takes the objective above its last few values.
 */
final class LineSearch {
  private static final int MEMORY = 5;
  private static final double SUFFICIENT = 1e-4;

  /**
   * The latest changes of the objective, newest first. Their sums stay exact where its values would
   * not.
   */
  private final double[] changes = new double[MEMORY];

  private double length = 1;

  double length() {
    return length;
  }

  /** Starts again at a length, and allows the next step no rise. */
  void restart(double newLength) {
    length = newLength;
    Arrays.fill(changes, 0);
  }

  /**
   * Judges a step p, and sets the next length.
   *
   * @param squaredLength p'Mp
   * @param curvature p' times the change in the gradient, which is p'Hp
   * @param before the objective before the step
   * @param after the objective after it
   */
  boolean accepts(double squaredLength, double curvature, double before, double after) {
    // The subproblem's optimality bounds the change, which serves where the values cannot resolve
    // it.
    double promised = squaredLength / length;
    double change =
        promised > 1e-9 * Math.abs(before) || !Double.isFinite(after)
            ? after - before
            : curvature / 2 - promised;
    double allowed = 0;
    double sum = 0;
    for (double earlier : changes) {
      sum += earlier;
      allowed = Math.max(allowed, -sum);
    }
    double suggested = curvature > 0 ? squaredLength / curvature : length;
    if (!(change <= 0.9 * allowed - SUFFICIENT * promised)) {
      length =
          Math.min(
              length / 2, Math.max(suggested, Double.isFinite(after) ? length / 10 : length / 30));
      return false;
    }
    System.arraycopy(changes, 0, changes, 1, MEMORY - 1);
    changes[0] = change;
    length = Math.min(suggested, 100 * length);
    return true;
  }
}
