package io.github.hessketch.training;

import java.util.Locale;

/** How a gradient moves the values. */
public enum Optimizer {
  /** Plain gradient descent at a constant rate, as in the paper; the default rate is 0.1. */
  SGD,

  /**
   * Adam, whose rate falls to zero along a cosine; the default starts at 0.02, or 0.1 for clustered
   * rows.
   */
  ADAM;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
