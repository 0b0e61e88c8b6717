package io.github.hessketch.spark.internal.input;

import io.github.hessketch.linalg.InvalidInputException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.jspecify.annotations.Nullable;

/**
 * The names of the columns that make a matrix.
 *
 * @param proportions whether every label must be from 0 to 1
 */
public record ColumnNames(
    String features,
    List<String> labels,
    @Nullable String weight,
    @Nullable String offset,
    @Nullable String rowIndex,
    @Nullable String rowKey,
    boolean proportions)
    implements Serializable {
  private static final Set<DataType> WHOLE_NUMBERS =
      Set.of(DataTypes.ByteType, DataTypes.ShortType, DataTypes.IntegerType, DataTypes.LongType);

  /**
   * Checks the types and selects the features, the labels, weight, offset and index or key, in
   * order.
   */
  public Dataset<Row> select(Dataset<?> data) {
    List<Column> chosen = new ArrayList<>();
    chosen.add(vectors(data, features));
    for (String label : labels) {
      chosen.add(numbers(data, label));
    }
    if (weight != null) {
      chosen.add(numbers(data, weight));
    }
    if (offset != null) {
      chosen.add(numbers(data, offset));
    }
    if (rowIndex != null) {
      chosen.add(
          typed(data, rowIndex, WHOLE_NUMBERS::contains, "whole numbers").cast(DataTypes.LongType));
    }
    if (rowKey != null) {
      Predicate<DataType> exact =
          type -> WHOLE_NUMBERS.contains(type) || type instanceof StringType;
      chosen.add(typed(data, rowKey, exact, "text or whole numbers").cast(DataTypes.StringType));
    }
    return data.select(chosen.toArray(new Column[0]));
  }

  /** Returns a numeric column as doubles. */
  static Column numbers(Dataset<?> data, String name) {
    return typed(data, name, NumericType.class::isInstance, "numbers").cast(DataTypes.DoubleType);
  }

  /** Returns a column of vectors. */
  static Column vectors(Dataset<?> data, String name) {
    return typed(data, name, SQLDataTypes.VectorType()::equals, "vectors of spark.ml");
  }

  private static Column typed(
      Dataset<?> data, String name, Predicate<DataType> accepted, String wanted) {
    DataType type = type(data, name);
    if (!accepted.test(type)) {
      throw new InvalidInputException(
          "column \"" + name + "\" holds " + type.simpleString() + ", but must hold " + wanted);
    }
    return data.col(name);
  }

  /** Returns a name that no column has. */
  static String unused(Dataset<?> data, String wish) {
    return Arrays.stream(data.columns()).anyMatch(wish::equalsIgnoreCase)
        ? unused(data, wish + "_")
        : wish;
  }

  /** Returns a column's type, or throws if there is no such column. */
  static DataType type(Dataset<?> data, String name) {
    try {
      return data.select(data.col(name)).schema().fields()[0].dataType();
    } catch (Exception e) { // Scala throws checked exceptions without declaring them.
      if (!(e instanceof AnalysisException)) {
        throw e;
      }
      throw new InvalidInputException(
          "\"" + name + "\" does not name one column; there are " + Arrays.toString(data.columns()),
          e);
    }
  }
}
