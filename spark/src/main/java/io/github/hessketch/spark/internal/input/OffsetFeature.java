package io.github.hessketch.spark.internal.input;

import static org.apache.spark.sql.functions.udf;

import io.github.hessketch.linalg.InvalidInputException;
import java.util.Arrays;
import org.apache.spark.ml.PredictionModel;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF2;
import org.jspecify.annotations.Nullable;

/** Spark's models see only the features, so the offset reaches them as one more feature. */
public final class OffsetFeature {
  private OffsetFeature() {}

  /**
   * Returns the predictions of a model whose last coefficient is 1, with the offset as that
   * feature.
   *
   * @param size the number of features without the offset
   */
  public static Dataset<Row> transform(
      Dataset<?> data, String offset, int size, PredictionModel<Vector, ?> extended) {
    Column joined =
        udf(new Appender(size, offset), SQLDataTypes.VectorType())
            .apply(
                ColumnNames.vectors(data, extended.getFeaturesCol()),
                ColumnNames.numbers(data, offset));
    String name = ColumnNames.unused(data, "features_and_offset");
    return extended.setFeaturesCol(name).transform(data.withColumn(name, joined)).drop(name);
  }

  private record Appender(int size, String column) implements UDF2<Vector, Double, Vector> {
    @Override
    public Vector call(Vector features, @Nullable Double offset) {
      requireSize(features, size);
      if (offset == null || !Double.isFinite(offset)) {
        throw new InvalidInputException(
            "column \"" + column + "\": the offset " + offset + " is not a finite number");
      }
      SparseVector sparse = features.toSparse();
      int count = sparse.numActives();
      int[] indices = Arrays.copyOf(sparse.indices(), count + 1);
      double[] values = Arrays.copyOf(sparse.values(), count + 1);
      indices[count] = size;
      values[count] = offset;
      return Vectors.sparse(size + 1, indices, values);
    }
  }

  /** Throws unless a row has as many features as the model takes. */
  public static void requireSize(Vector features, int size) {
    if (features.size() != size) {
      throw new InvalidInputException(
          "the model takes " + size + " features, but a row has " + features.size());
    }
  }
}
