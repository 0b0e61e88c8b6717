package io.github.hessketch.inference.internal.objective;

import java.io.Serializable;

/** How the rows have changed since the point at which the Hessian was factored, its anchor. */
public final class Movement implements Serializable {
  private static final long serialVersionUID = 1L;

  private double leastRatio = 1;
  private double greatestRatio = 1;
  private double changes;
  private double curvatures;
  private double squares;
  private double energy;
  private double largest;
  private double resisted;

  /** Returns a movement of which nothing is known. */
  static Movement unknown() {
    Movement unknown = new Movement();
    unknown.add(1, 0, 1, 0, 0);
    return unknown;
  }

  /** Adds a row whose prediction has changed, and whose curvature was {@code before}. */
  void add(double weight, double curvature, double before, double change, int escape) {
    if (curvature < leastRatio * before) {
      leastRatio = curvature / before;
    } else if (curvature > greatestRatio * before) {
      greatestRatio = curvature / before;
    }
    changes += weight * Math.abs(curvature - before);
    curvatures += weight * curvature;
    if (curvature > 0) {
      squares += weight * change * change;
      energy += weight * curvature * change * change;
      double distance = Math.abs(change);
      largest = distance > largest ? distance : largest;
      resisted = escape * change <= 0 && distance > resisted ? distance : resisted;
    }
  }

  void add(Movement other) {
    leastRatio = Math.min(leastRatio, other.leastRatio);
    greatestRatio = Math.max(greatestRatio, other.greatestRatio);
    changes += other.changes;
    curvatures += other.curvatures;
    squares += other.squares;
    energy += other.energy;
    largest = Math.max(largest, other.largest);
    resisted = Math.max(resisted, other.resisted);
  }

  /**
   * Returns the least ratio of a row's curvature to what it was. The Hessian has shrunk no more.
   */
  public double leastRatio() {
    return leastRatio;
  }

  /** Returns the greatest such ratio; infinite if a row that was left out is back. */
  public double greatestRatio() {
    return greatestRatio;
  }

  /** Returns Σ|w − w₀| / Σw, for the curvatures w. */
  public double changedShare() {
    return changes == 0 ? 0 : changes / curvatures;
  }

  /**
   * Returns the move's length in the predictions over its length in the Hessian's norm; 0 for no
   * move.
   */
  public double amplification() {
    return energy > 0 ? Math.sqrt(squares / energy) : 0;
  }

  /** Returns the largest change of a prediction. */
  public double largest() {
    return largest;
  }

  /** Returns the largest change in a direction in which the row's loss rises in the end. */
  public double resisted() {
    return resisted;
  }
}
