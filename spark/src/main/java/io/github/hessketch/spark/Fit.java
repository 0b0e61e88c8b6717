package io.github.hessketch.spark;

import io.github.hessketch.linalg.InvalidInputException;
import java.io.Serializable;
import org.apache.spark.ml.linalg.Vector;

/** What a linear or a logistic model holds besides its params. */
record Fit(Vector coefficients, double intercept, FitSummary summary) implements Serializable {
  /** Returns a'x + c. */
  double margin(Vector features) {
    if (features.size() != coefficients.size()) {
      throw new InvalidInputException(
          "the model takes " + coefficients.size() + " features, but a row has " + features.size());
    }
    return coefficients.dot(features) + intercept;
  }
}
