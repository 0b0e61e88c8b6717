package io.github.hessketch.training.evaluation.internal;

import io.github.hessketch.linalg.InvalidInputException;

/** Validation that the builders share. */
public final class Checks {
  private Checks() {}

  public static int atLeast(int least, int value, String name) {
    if (value < least) {
      throw new InvalidInputException(name + " must be at least " + least + ", not " + value);
    }
    return value;
  }
}
