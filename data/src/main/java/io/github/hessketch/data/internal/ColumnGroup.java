package io.github.hessketch.data.internal;

import io.github.hessketch.linalg.LocalMatrix;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * The columns that a file gave for one role.
 *
 * @param values the numbers; one that is missing and may be dropped is NaN
 * @param names the columns' names, or none
 * @param coded the columns that hold levels. Their values are positions in the list of words or, if
 *     that is empty, the levels themselves.
 */
public record ColumnGroup(
    LocalMatrix values, List<String> names, Map<Integer, List<String>> coded) {
  /** Columns of numbers without names. */
  public ColumnGroup(LocalMatrix values) {
    this(values, List.of(), Map.of());
  }

  /** The name that stands in for a column that has none. */
  public static String unnamed(int column) {
    return "column " + (column + 1);
  }

  /** The same columns with other rows. */
  public ColumnGroup withValues(LocalMatrix rows) {
    return new ColumnGroup(rows, names, coded);
  }

  public String name(int column) {
    return names.isEmpty() ? unnamed(column) : names.get(column);
  }

  /** Each row's word in the first column, or "" where it is missing. */
  public List<String> words() {
    return Arrays.stream(values.column(0))
        .mapToObj(value -> Double.isFinite(value) ? level(0, value) : "")
        .toList();
  }

  /** The level that a column's finite value stands for. */
  public String level(int column, double value) {
    List<String> words = coded.getOrDefault(column, List.of());
    return words.isEmpty()
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : words.get((int) value);
  }
}
