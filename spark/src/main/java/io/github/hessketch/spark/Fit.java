package io.github.hessketch.spark;

import io.github.hessketch.inference.SketchHealth;
import io.github.hessketch.spark.internal.input.OffsetFeature;
import java.io.Serializable;
import java.util.Arrays;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/** What a linear or a logistic model holds besides its params. */
record Fit(Vector coefficients, double intercept, FitSummary summary, @Nullable SketchHealth health)
    implements Serializable {
  /** Returns a'x + c. */
  double margin(Vector features) {
    OffsetFeature.requireSize(features, coefficients.size());
    return coefficients.dot(features) + intercept;
  }

  /** Returns the fit for features that have the offset appended. */
  Fit withOffsetFeature() {
    double[] extended = Arrays.copyOf(coefficients.toArray(), coefficients.size() + 1);
    extended[coefficients.size()] = 1;
    return new Fit(Vectors.dense(extended), intercept, summary, health);
  }
}
