package io.github.hessketch.spark.internal.input;

import static org.apache.spark.ml.functions.array_to_vector;
import static org.apache.spark.ml.functions.vector_to_array;
import static org.apache.spark.sql.functions.array;
import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.concat;
import static org.apache.spark.sql.functions.isnan;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.max;
import static org.apache.spark.sql.functions.min;
import static org.apache.spark.sql.functions.not;
import static org.apache.spark.sql.functions.transform;
import static org.apache.spark.sql.functions.when;

import io.github.hessketch.linalg.InvalidInputException;
import java.util.List;
import org.apache.spark.SparkException;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.jspecify.annotations.Nullable;

/**
 * The job's Parquet files, with the feature columns joined into one column of vectors.
 *
 * @param positiveLabel the label that became 1, if the target had to be recoded
 */
public record JobInput(
    Dataset<Row> data, String featuresColumn, String target, @Nullable String positiveLabel) {
  public static JobInput read(
      SparkSession session, String location, List<String> features, String target) {
    Dataset<Row> data = parquet(session, location);
    if (features.size() == 1
        && ColumnNames.type(data, features.get(0)).equals(SQLDataTypes.VectorType())) {
      return new JobInput(data, features.get(0), target, null);
    }
    Column[] arrays = features.stream().map(name -> asArray(data, name)).toArray(Column[]::new);
    // A null entry would become 0 in a vector. As NaN it is refused, with its place.
    Column entries = transform(concat(arrays), entry -> coalesce(entry, lit(Double.NaN)));
    Column vectors = when(entries.isNotNull(), array_to_vector(entries));
    String name = ColumnNames.unused(data, "features");
    return new JobInput(data.withColumn(name, vectors), name, target, null);
  }

  /** Recodes a target of two labels as 0 and 1, unless they are proportions. The later is 1. */
  public JobInput withClasses() {
    DataType type = ColumnNames.type(data, target);
    boolean numbers = type instanceof NumericType;
    if (!(numbers || type instanceof StringType || type instanceof BooleanType)) {
      return this;
    }
    Column label = data.col(target);
    Column labels = numbers ? when(not(isnan(label)), label) : label;
    Row range = data.agg(min(labels), max(labels)).first();
    if (range.isNullAt(0)
        || (numbers
            && range.<Number>getAs(0).doubleValue() >= 0
            && range.<Number>getAs(1).doubleValue() <= 1)) {
      return this;
    }
    List<Row> third =
        data.where(not(label.equalTo(range.get(0)).or(label.equalTo(range.get(1)))))
            .select(label)
            .takeAsList(1);
    if (!third.isEmpty() || range.get(0).equals(range.get(1))) {
      String found =
          third.isEmpty()
              ? "only " + range.get(0)
              : range.get(0) + ", " + third.get(0).get(0) + " and " + range.get(1);
      throw new InvalidInputException(
          "column \""
              + target
              + "\" holds "
              + found
              + "; the logistic loss needs two labels, or proportions from 0 to 1");
    }
    Object positive =
        type instanceof StringType
            ? LabelOrder.later(range.getString(0), range.getString(1))
            : range.get(1);
    return new JobInput(
        data.withColumn(target, label.equalTo(positive).cast(DataTypes.DoubleType)),
        featuresColumn,
        target,
        positive.toString());
  }

  private static Column asArray(Dataset<Row> data, String name) {
    DataType type = ColumnNames.type(data, name);
    if (type.equals(SQLDataTypes.VectorType())) {
      return when(data.col(name).isNotNull(), vector_to_array(data.col(name), "float64"));
    }
    DataType entry = type instanceof ArrayType array ? array.elementType() : type;
    if (!(entry instanceof NumericType || entry.equals(DataTypes.BooleanType))) {
      throw new InvalidInputException(
          "column \"" + name + "\" holds " + type.simpleString() + ", but must hold numbers");
    }
    return (type instanceof ArrayType ? data.col(name) : array(data.col(name)))
        .cast(DataTypes.createArrayType(DataTypes.DoubleType));
  }

  private static Dataset<Row> parquet(SparkSession session, String location) {
    try {
      return session.read().parquet(location);
    } catch (Exception e) { // Scala throws checked exceptions without declaring them.
      if (!(e instanceof AnalysisException || e instanceof SparkException)) {
        throw e;
      }
      throw new InvalidInputException(
          location + " cannot be read as Parquet: " + rootMessage(e), e);
    }
  }

  private static String rootMessage(Throwable failure) {
    return failure.getCause() == null
        ? String.valueOf(failure.getMessage()).lines().findFirst().orElse("")
        : rootMessage(failure.getCause());
  }
}
