package io.github.hessketch.linalg;

import java.util.List;
import java.util.Optional;

/**
 * How the file of a fit was laid out. A reader finds it, and a model keeps it, so that new rows are
 * read as the fit read its own. Text that does not apply, or that the file did not show, is "".
 *
 * @param format {@code table}, {@code libsvm}, {@code npy}, {@code npz} or {@code matrix_market}
 * @param width the number of the file's columns, used or not
 * @param zeroBased whether a LIBSVM file counted its columns from 0
 * @param encoding a table's character set
 * @param delimiter what separated a table's cells
 * @param decimal a table's decimal mark
 * @param missingValues the markers of a missing value, if they replaced the usual ones
 * @param columns those that were used, with the predictors in the model's order. There are none if
 *     a matrix was used whole.
 */
public record TableSchema(
    String format,
    int width,
    boolean zeroBased,
    String encoding,
    String delimiter,
    String decimal,
    Optional<List<String>> missingValues,
    List<Column> columns) {
  /** Copies and checks the parts. */
  public TableSchema {
    missingValues = missingValues.map(List::copyOf);
    columns = List.copyOf(columns);
    if (width < 1
        || columns.stream().anyMatch(column -> column.place < 0 || column.place >= width)) {
      throw new InvalidInputException("a column lies outside the table's width of " + width);
    }
    if (delimiter.length() > 1 || !List.of("", ".", ",").contains(decimal)) {
      throw new InvalidInputException(
          "a delimiter is one character, and a decimal mark is a point or a comma");
    }
  }

  /** Returns the columns of one kind. */
  public List<Column> columns(Kind kind) {
    return columns.stream().filter(column -> column.kind == kind).toList();
  }

  /** Returns the predictors, of numbers and of levels, in the model's order. */
  public List<Column> predictors() {
    return columns.stream()
        .filter(column -> column.kind == Kind.NUMBER || column.kind == Kind.CATEGORY)
        .toList();
  }

  /** What a column was read as. */
  public enum Kind {
    /** A predictor of numbers. */
    NUMBER,
    /** A predictor of levels. */
    CATEGORY,
    /** A target. */
    TARGET,
    /** The weights. */
    WEIGHT,
    /** The offsets. */
    OFFSET,
    /** The exposures. */
    EXPOSURE
  }

  /**
   * One column.
   *
   * @param name its name, if the file had names
   * @param place its place in the file, from 0
   * @param kind what it was read as
   * @param unit what stood around its numbers, such as {@code %} or {@code kW}
   * @param headings its cells in the header, from the row of names down, unless that is just its
   *     name
   * @param droppedLevels the levels that occurred only in rows that were dropped
   */
  public record Column(
      String name,
      int place,
      Kind kind,
      String unit,
      List<String> headings,
      List<String> droppedLevels) {
    /** Copies the lists. */
    public Column {
      headings = List.copyOf(headings);
      droppedLevels = List.copyOf(droppedLevels);
    }

    /**
     * Says whether a number with this unit, or with none, means what the fit's numbers did. A
     * spreadsheet that drops a percent sign also divides by 100, so that sign cannot be left out.
     */
    public boolean accepts(String other) {
      return other.equals(unit) || (other.isEmpty() && !unit.equals("%") && !unit.equals("‰"));
    }
  }
}
