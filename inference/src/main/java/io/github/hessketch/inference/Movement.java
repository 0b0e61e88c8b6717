package io.github.hessketch.inference;

import java.io.Serializable;

/** How a step changed the predictions, and whether the step or its end point separates the data. */
final class Movement implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The weighted sum of squared changes. */
  double squares;

  /** The largest change. The curvature of each row has changed by at most its exponential. */
  double largest;

  /** The largest change in a direction in which the loss grows without bound. */
  double resisted;

  /** The same two, for the way from 0 to the end point. */
  double largestFromOrigin;

  double resistedFromOrigin;

  void add(Loss loss, double weight, double change, double prediction, double target) {
    squares += weight * change * change;
    largest = Math.max(largest, Math.abs(change));
    resisted = Math.max(resisted, loss.resistance(change, target));
    largestFromOrigin = Math.max(largestFromOrigin, Math.abs(prediction));
    resistedFromOrigin = Math.max(resistedFromOrigin, loss.resistance(prediction, target));
  }

  void add(Movement other) {
    squares += other.squares;
    largest = Math.max(largest, other.largest);
    resisted = Math.max(resisted, other.resisted);
    largestFromOrigin = Math.max(largestFromOrigin, other.largestFromOrigin);
    resistedFromOrigin = Math.max(resistedFromOrigin, other.resistedFromOrigin);
  }
}
