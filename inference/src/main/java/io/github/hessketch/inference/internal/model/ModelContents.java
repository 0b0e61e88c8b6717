package io.github.hessketch.inference.internal.model;

import io.github.hessketch.inference.Loss;
import io.github.hessketch.inference.RowLoss;
import io.github.hessketch.linalg.FourierFeatures;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * All that a model's file holds. Making one checks that its parts fit together.
 *
 * @param slopes the coefficients of each output
 * @param intercepts one for each output, or none
 * @param features what the columns are mapped to before the coefficients apply, if anything
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and users get copies.
public record ModelContents(
    RowLoss loss,
    double[][] slopes,
    double[] intercepts,
    Optional<FourierFeatures> features,
    ModelSchema schema,
    Map<String, String> metadata) {
  /** Checks the parts. */
  public ModelContents {
    metadata = Collections.unmodifiableMap(new TreeMap<>(Map.copyOf(metadata)));
    if (slopes.length == 0 || slopes[0].length == 0) {
      throw new InvalidInputException("the model has no coefficients");
    }
    for (double[] output : slopes) {
      if (output.length != slopes[0].length) {
        throw new InvalidInputException("the outputs have different numbers of coefficients");
      }
      if (!Vectors.finite(output) || !Vectors.finite(intercepts)) {
        throw new InvalidInputException("a coefficient or an intercept is not finite");
      }
    }
    requireCount(intercepts.length, "intercepts", slopes.length, "outputs");
    requireCount(schema.targets().size(), "target names", slopes.length, "outputs");
    if (features.isPresent()) {
      requireCount(features.get().count(), "kernel features", slopes[0].length, "coefficients");
      requireCount(
          schema.columns().size(), "column names", features.get().inputs(), "inputs of the kernel");
    } else {
      requireCount(schema.columns().size(), "column names", slopes[0].length, "coefficients");
    }
    if (!schema.labels().isEmpty() && !loss.equals(Loss.LOGISTIC)) {
      throw new InvalidInputException("only a logistic model has labels");
    }
  }

  /** The number of columns that a row of inputs has. */
  public int inputs() {
    return features.map(FourierFeatures::inputs).orElse(slopes[0].length);
  }

  /** The first version of the file whose readers predict rightly from these contents. */
  int version() {
    return features.isPresent() || schema.exposure().isPresent() ? 2 : 1;
  }

  private static void requireCount(int count, String kind, int wanted, String of) {
    if (count != 0 && count != wanted) {
      throw new InvalidInputException(
          "there are " + count + " " + kind + " for " + wanted + " " + of);
    }
  }
}
