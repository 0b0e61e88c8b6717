package io.github.hessketch.training;

import java.util.Locale;

/** What gradient descent on the values minimises. Each has its script among the resources. */
enum Objective {
  /** The paper's loss, |(AR)'AR - I|_F. */
  EMBEDDING(0),

  /**
   * The spread of the logarithms of the eigenvalues, for placed rows. Placing has cancelled the
   * error on the training problems, though not on new ones; flipping a few signs in each step shows
   * the values the error that is really left.
   */
  SPECTRUM(0.1);

  /** The chance that a row's sign is flipped for one step. */
  final double flipChance;

  Objective(double flipChance) {
    this.flipChance = flipChance;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
