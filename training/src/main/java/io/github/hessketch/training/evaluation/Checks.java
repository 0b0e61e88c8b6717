package io.github.hessketch.training.evaluation;

import io.github.hessketch.linalg.InvalidInputException;

/** Validation that the builders share. */
final class Checks {
  private Checks() {}

  static int atLeast(int least, int value, String name) {
    if (value < least) {
      throw new InvalidInputException(name + " must be at least " + least + ", not " + value);
    }
    return value;
  }
}
