package io.github.hessketch.inference.internal.iteration;

import io.github.hessketch.inference.internal.Roundoff;
import java.util.Arrays;

/**
 * Chooses the length t of each step from the curvature along the last one (Barzilai and Borwein),
 * and accepts a step unless it takes the objective above its last few values.
 */
final class LineSearch {
  /** Barzilai–Borwein steps are fast only if the objective may rise within the last few. */
  private static final int MEMORY = 5;

  /** Armijo's condition: the objective must fall by this share of what the gradient predicts. */
  private static final double SUFFICIENT = 1e-4;

  /** A shortened step ends just before a kink, since the slope beyond it may be enormous. */
  private static final double SHORT_OF_KINK = 0.99;

  /**
   * The latest changes of the objective, newest first. Their sums stay exact where its values would
   * not.
   */
  private final double[] changes = new double[MEMORY];

  private double length = 1;

  double length() {
    return length;
  }

  void setLength(double newLength) {
    length = newLength;
  }

  /** Starts again at a length, and allows the next step no rise. */
  void restart(double newLength) {
    length = newLength;
    Arrays.fill(changes, 0);
  }

  /**
   * Judges a step p, and sets the next length.
   *
   * @param promised the least that a linear objective would fall
   * @param curvature p' times the change in the gradient, which is p'Hp
   * @param rise the change in the objective
   * @param magnitude the size of the objective's terms
   */
  boolean accepts(double promised, double curvature, double rise, double magnitude) {
    boolean measured = Roundoff.visible(rise, magnitude) || Roundoff.visible(promised, magnitude);
    double change = measured ? rise : curvature / 2 - promised;
    double allowed = 0;
    double sum = 0;
    for (double earlier : changes) {
      sum += earlier;
      allowed = Math.max(allowed, -sum);
    }
    double secant = curvature > 0 ? promised / curvature : 1;
    if (!(change <= 0.9 * allowed - SUFFICIENT * promised)) {
      // The secant suits a parabola but cuts an exponential too short. Where the
      // objective has a kink, the tangents at both ends meet near it.
      double tangents = measured && curvature > 0 ? 1 - (rise + promised) / curvature : 1;
      double share = Math.min(Math.max(secant, 0.1), Math.max(SHORT_OF_KINK * tangents, 1e-6));
      length *= Double.isFinite(rise + curvature) ? Math.min(0.5, share) : 0.01;
      return false;
    }
    System.arraycopy(changes, 0, changes, 1, MEMORY - 1);
    changes[0] = change;
    length *= Math.min(secant, 100);
    return true;
  }
}
