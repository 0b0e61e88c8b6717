package io.github.hessketch.training;

import java.util.Locale;

/** The type of the engine's tensors. Matrices are always factored, and files saved, in float64. */
public enum Precision {
  /** Single precision, which most GPUs run far faster. */
  FLOAT32,

  /** Double precision. */
  FLOAT64;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
