package io.github.hessketch.training.internal;

import java.util.Locale;

/** What gradient descent on the values minimises. Each has its script among the resources. */
public enum SketchObjective {
  /** The paper's loss, |(AR)'AR - I|_F. */
  EMBEDDING,

  /** The spread of the logarithms of the eigenvalues, which follows the condition number. */
  SPECTRUM;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
