package io.github.hessketch.linalg;

/** What a prediction does with a level of a categorical column that the fit never saw. */
public enum UnknownLevels {
  /** Throws an {@link InvalidInputException} that names the column and the level. */
  ERROR,
  /** Predicts NaN for the row. */
  NAN,
  /** Takes the column's first level instead, which under an intercept has no coefficient. */
  BASE
}
