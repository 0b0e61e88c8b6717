package io.github.hessketch.inference.internal.model;

import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.TableSchema;
import io.github.hessketch.linalg.UnknownLevels;
import io.github.hessketch.linalg.internal.support.LevelIndex;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Predicts from one row of named values, at a cost that does not grow with the number of levels.
 */
public final class RowPredictor {
  /** A message lists at most this many levels. */
  private static final int LISTED = 12;

  private final ModelContents model;
  private final String decimal;
  private final Map<String, TableSchema.Column> fitted = new HashMap<>();
  private final List<Category> categories = new ArrayList<>();
  private final String[] numbers;

  /** The model's column for each of {@link #numbers}. */
  private final int[] numberColumns;

  /** {@code columns} has the model's column for each level, or -1 if it has no indicator. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Category(String name, List<String> levels, LevelIndex index, int[] columns) {}

  /** Refuses a model whose columns cannot be told apart by name. */
  public RowPredictor(ModelContents model) {
    this.model = model;
    ModelSchema schema = model.schema();
    Map<String, Integer> left = new HashMap<>();
    for (String name : schema.columns()) {
      if (left.put(name, left.size()) != null) {
        throw new InvalidInputException(
            "the model has two columns called \"" + name + "\"; predict from a matrix instead");
      }
    }
    if (left.isEmpty()) {
      throw new InvalidInputException(
          "the model's columns have no names; predict from a matrix instead");
    }
    if (schema.offset().equals(Optional.of("")) || schema.exposure().equals(Optional.of(""))) {
      throw new InvalidInputException(
          "the model's offsets or exposures have no name; predict from a matrix and its offsets instead");
    }
    decimal = schema.table().map(TableSchema::decimal).orElse("");
    schema
        .table()
        .ifPresent(table -> table.columns().forEach(column -> fitted.put(column.name(), column)));
    schema
        .levels()
        .forEach(
            (name, levels) -> {
              int[] columns =
                  levels.stream()
                      .mapToInt(
                          level -> Optional.ofNullable(left.remove(name + "=" + level)).orElse(-1))
                      .toArray();
              categories.add(new Category(name, levels, new LevelIndex(levels, decimal), columns));
            });
    numbers = schema.columns().stream().filter(left::containsKey).toArray(String[]::new);
    numberColumns = left.values().stream().mapToInt(column -> column).sorted().toArray();
  }

  /** Returns the expected target of each output. */
  public double[] predict(Map<String, ?> row, UnknownLevels unknown) {
    int[] columns = new int[numbers.length + categories.size()];
    double[] values = new double[columns.length];
    for (int k = 0; k < numbers.length; k++) {
      columns[k] = numberColumns[k];
      values[k] = number(row, numbers[k]);
    }
    for (int k = numbers.length; k < columns.length; k++) {
      Category category = categories.get(k - numbers.length);
      int level = level(row, category, unknown);
      columns[k] = level < 0 ? 0 : Math.max(0, category.columns[level]);
      values[k] = level < 0 ? Double.NaN : category.columns[level] < 0 ? 0 : 1;
    }
    double offset = offset(row);
    double[] features =
        model.features().isEmpty()
            ? null
            : model.features().get().transform(dense(columns, values));
    double[] means = new double[model.slopes().length];
    for (int c = 0; c < means.length; c++) {
      double[] slopes = model.slopes()[c];
      double sum = 0;
      for (int k = 0; k < (features == null ? values : features).length; k++) {
        sum += features == null ? slopes[columns[k]] * values[k] : slopes[k] * features[k];
      }
      means[c] =
          model
              .loss()
              .mean(sum + (model.intercepts().length == 0 ? 0 : model.intercepts()[c]) + offset);
    }
    return means;
  }

  private double[] dense(int[] columns, double[] values) {
    double[] inputs = new double[model.inputs()];
    for (int k = 0; k < columns.length; k++) {
      inputs[columns[k]] += values[k];
    }
    return inputs;
  }

  private double offset(Map<String, ?> row) {
    double offset = model.schema().offset().map(name -> number(row, name)).orElse(0.0);
    Optional<String> name = model.schema().exposure();
    double exposure = name.isEmpty() ? 1 : number(row, name.get());
    if (exposure <= 0) {
      throw error(name.orElseThrow(), "an exposure must be positive, but is " + exposure);
    }
    return offset + Math.log(exposure);
  }

  /** The position of the row's level, or -1 for the prediction NaN. */
  private static int level(Map<String, ?> row, Category category, UnknownLevels unknown) {
    Object value = present(row, category.name);
    if (value instanceof Number number && Double.isNaN(number.doubleValue())) {
      return -1;
    }
    int level = category.index.find(value.toString());
    if (level < 0 && unknown == UnknownLevels.ERROR) {
      List<String> levels = category.levels;
      throw error(
          category.name,
          "the model has no level \""
              + value
              + "\", only \""
              + String.join("\", \"", levels.subList(0, Math.min(LISTED, levels.size())))
              + (levels.size() > LISTED ? "\" and " + (levels.size() - LISTED) + " more" : "\""));
    }
    return level < 0 && unknown == UnknownLevels.BASE && !category.levels.isEmpty() ? 0 : level;
  }

  private double number(Map<String, ?> row, String name) {
    Object value = present(row, name);
    double number =
        value instanceof Number given ? given.doubleValue() : parse(name, value.toString().strip());
    if (Double.isInfinite(number)) {
      throw error(name, value + " is not finite");
    }
    return number;
  }

  /**
   * Text has the fit's unit and decimal mark, and no thousands separator that could pass for one.
   */
  private double parse(String name, String text) {
    if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) {
      return text.equalsIgnoreCase("true") ? 1 : 0;
    }
    TableSchema.@Nullable Column column = fitted.get(name);
    String unit = column == null ? "" : column.unit();
    String digits =
        text.startsWith(unit)
            ? text.substring(unit.length())
            : text.endsWith(unit) ? text.substring(0, text.length() - unit.length()) : text;
    boolean comma = decimal.equals(",");
    String advice =
        "; give a Number, or digits with a decimal "
            + (comma ? "comma" : "point")
            + (unit.isEmpty() ? "" : " and the unit " + unit);
    if ((comma && digits.contains("."))
        || (column != null && digits.equals(text) && !column.accepts(""))) {
      throw error(name, "\"" + text + "\" is not written as the fit's numbers were" + advice);
    }
    try {
      return new BigDecimal((comma ? digits.replace(',', '.') : digits).strip()).doubleValue();
    } catch (NumberFormatException notDigits) {
      throw error(name, "\"" + text + "\" is not a number" + advice);
    }
  }

  private static Object present(Map<String, ?> row, String name) {
    Object value = row.get(name);
    if (value == null) {
      throw error(name, "the row has no value for it");
    }
    return value;
  }

  private static InvalidInputException error(String column, String problem) {
    return new InvalidInputException("column \"" + column + "\": " + problem);
  }
}
