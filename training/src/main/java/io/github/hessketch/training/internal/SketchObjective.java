package io.github.hessketch.training.internal;

import java.util.Locale;

/** What gradient descent on the values minimises. Each has its script among the resources. */
public enum SketchObjective {
  /** The paper's loss, |(AR^-1)'AR^-1 - I|_F, from the engine's QR of the sketch. */
  EMBEDDING,
  /** The spread of the logarithms of the singular values of SU, from the engine's SVD. */
  SPECTRUM,
  /** The 4-norm of the eigenvalues' deviations, which takes matrix products only. */
  MOMENTS,
  /** The user's own loss. */
  CUSTOM;

  public static SketchObjective of(Recipe recipe, TrainingOptions.Learning given, boolean small) {
    if (given.objective() != null) {
      return CUSTOM;
    }
    if (recipe.positions().fromThePaper()) {
      return EMBEDDING;
    }
    return small ? SPECTRUM : MOMENTS;
  }

  /** Says whether it factors the sketch, and so takes the unsketched part as rows to stack. */
  public boolean factors() {
    return this == EMBEDDING || this == SPECTRUM;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
