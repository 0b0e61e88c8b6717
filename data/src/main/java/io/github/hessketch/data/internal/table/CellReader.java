package io.github.hessketch.data.internal.table;

import io.github.hessketch.data.internal.ColumnRole;
import io.github.hessketch.data.internal.ColumnSelection;
import io.github.hessketch.data.internal.Messages;
import io.github.hessketch.data.internal.ReadSettings;
import io.github.hessketch.data.internal.layout.CellCursor;
import io.github.hessketch.data.internal.layout.DecimalMark;
import io.github.hessketch.data.internal.layout.SampleColumn;
import io.github.hessketch.data.internal.layout.TableLayout;
import io.github.hessketch.data.internal.text.Amount;
import io.github.hessketch.data.internal.text.LenientNumbers;
import io.github.hessketch.data.internal.text.MissingValues;
import io.github.hessketch.data.internal.text.TextFile;
import io.github.hessketch.data.internal.text.Vocabulary;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.TableSchema;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Turns a table's cells into numbers, or into messages that name their place. Several threads share
 * it. The decimal mark and each unit are set once, by a thread that has waited for all rows above.
 */
final class CellReader {
  static final double[] NO_VALUES = {};

  /** As a decimal mark, a digit matches nothing, so only integers pass until the mark is known. */
  private static final char UNKNOWN = '0';

  /** The columns that are read, role after role. */
  final Field[] fields;

  private final TextFile text;
  private final TableLayout layout;
  private final ReadSettings options;
  private final MissingValues missing;
  private char mark;
  private boolean notedThousands;

  /** A column as it is read for one role. */
  static final class Field {
    final int column;
    final ColumnRole role;
    @Nullable Vocabulary words;

    /** What its numbers carry, from the first that is not a bare 0. */
    @Nullable String unit;

    /** What it was when a model was fitted. */
    TableSchema.@Nullable Column fitted;

    Field(int column, ColumnRole role) {
      this.column = column;
      this.role = role;
    }
  }

  CellReader(TextFile text, TableLayout layout, ReadSettings options, ColumnSelection selection) {
    this.text = text;
    this.layout = layout;
    this.options = options;
    missing = layout.dialect().missing();
    String fitted = options.schema() == null ? "" : options.schema().decimal();
    mark = Objects.requireNonNullElse(options.style().decimal(), (fitted + UNKNOWN).charAt(0));
    List<Field> all = new ArrayList<>();
    selection
        .roles()
        .forEach(
            (role, columns) -> {
              List<TableSchema.Column> before = selection.asFitted(role);
              for (int k = 0; k < columns.length; k++) {
                Field field = new Field(columns[k], options.isCompanion() ? options.role() : role);
                boolean labels =
                    options.request().twoLabels()
                        && field.role == ColumnRole.TARGETS
                        && columns.length == 1
                        && new SampleColumn(layout.sample(), field.column).hasLabels();
                if (labels || role.namesRows() || selection.isCategorical(field.column)) {
                  // Among keys only an empty cell is missing: NA may be a country.
                  field.words =
                      new Vocabulary(
                          role == ColumnRole.KEYS ? new MissingValues(List.of()) : missing);
                }
                field.fitted = before.isEmpty() ? null : before.get(k);
                all.add(field);
              }
            });
    fields = all.toArray(Field[]::new);
  }

  /** The decimal mark, or "" if no cell has had one. */
  String decimal() {
    return mark == UNKNOWN ? "" : String.valueOf(mark);
  }

  boolean readsNumbersIn(int column) {
    return numberColumns().anyMatch(j -> j == column);
  }

  private IntStream numberColumns() {
    return Arrays.stream(fields)
        .filter(field -> field.words == null)
        .mapToInt(field -> field.column);
  }

  /**
   * Gives a row its values. A missing one is NaN, and a faulty one that may be excused infinite.
   */
  void read(CellCursor cells, TableRows.Row row, Runnable awaitTurn) {
    row.values = new double[fields.length];
    for (int k = 0; k < fields.length; k++) {
      Field field = fields[k];
      double value =
          field.words == null
              ? cells.plain(field.column, mark)
              : cells.code(field.column, field.words);
      boolean plain =
          Double.isFinite(value)
              && (value == 0 || "".equals(field.unit))
              && !missing.isMissing(value);
      value = plain || field.words != null ? value : readUnusual(cells, field, awaitTurn);
      row.values[k] =
          Double.isFinite(value) ? value : judge(value, cells.text(field.column), field, row);
    }
  }

  private double judge(double value, String cell, Field field, TableRows.Row row) {
    if (options.role() == ColumnRole.BOUNDS && LenientNumbers.isInfinite(cell)) {
      return LenientNumbers.fold(cell).startsWith("-") ? -value : value;
    }
    boolean absent = Double.isNaN(value);
    if (absent && options.dropMissing()) {
      return value;
    }
    long line = row.line;
    Supplier<InvalidInputException> fault =
        () -> error(line, field, absent ? whyMissing(cell) : whyNot(cell));
    if (options.request().weighted() && field.role.isIdleWithoutWeight()) {
      row.excused = row.excused == null ? fault : row.excused;
      return Double.POSITIVE_INFINITY;
    }
    if (!absent) {
      throw fault.get();
    }
    row.missing = row.missing == null ? fault : row.missing;
    return value;
  }

  /** The cell's value: NaN if it is missing, and infinite if it is no finite number. */
  private double readUnusual(CellCursor cells, Field field, Runnable awaitTurn) {
    String cell = cells.text(field.column);
    if (missing.isMissing(cell)) {
      return Double.NaN;
    }
    Amount amount = Amount.in(cell);
    String number = amount.number();
    if (mark == UNKNOWN
        && Double.compare(LenientNumbers.lenient(number, '.'), LenientNumbers.lenient(number, ','))
            != 0) {
      awaitTurn.run();
      mark =
          mark == UNKNOWN
              ? DecimalMark.detect(text, layout, options, numberColumns().toArray())
              : mark;
    }
    double value = LenientNumbers.lenient(number, mark == UNKNOWN ? '.' : mark);
    if (!Double.isFinite(value) || missing.isMissing(value)) {
      return Double.isFinite(value) ? Double.NaN : Double.POSITIVE_INFINITY;
    }
    if ((value != 0 || !amount.unit().isEmpty()) && !amount.unit().equals(field.unit)) {
      awaitTurn.run();
      takeUnit(amount.unit(), field, cell, cells.line());
    }
    if (!notedThousands
        && options.style().decimal() == null
        && number.indexOf(mark) < 0
        && number.indexOf(mark == ',' ? '.' : ',') >= 0) {
      awaitTurn.run();
      if (!notedThousands) {
        text.source()
            .note(
                "read "
                    + Messages.quote(cell)
                    + " on line "
                    + cells.line()
                    + " as "
                    + (long) value
                    + "; if it has decimals, pass --decimal "
                    + (mark == ',' ? "point" : "comma"));
      }
      notedThousands = true;
    }
    return value;
  }

  private void takeUnit(String unit, Field field, String cell, long line) {
    if (field.fitted != null && !field.fitted.accepts(unit)) {
      throw error(
          line,
          field,
          Messages.quote(cell)
              + " is not like the numbers that the model was fitted on, which had "
              + describe(field.fitted.unit())
              + "; write it as they were written");
    }
    if (field.unit != null && !field.unit.equals(unit)) {
      throw error(
          line,
          field,
          Messages.quote(cell)
              + " is not a number like those above it, which have "
              + describe(field.unit)
              + "; correct it"
              + (choosesColumns()
                  ? ", or pass --columns, --categorical or, if the first row holds names, --header"
                  : ""));
    }
    field.unit = unit;
    if (field.fitted != null && !field.fitted.unit().equals(unit)) {
      text.source()
          .note(
              "took the numbers in column "
                  + name(field)
                  + " to be in "
                  + describe(field.fitted.unit())
                  + ", as in the fit");
    }
  }

  private static String describe(String unit) {
    return unit.isEmpty() ? "no unit" : Messages.quote(unit);
  }

  private String whyNot(String cell) {
    String number = Amount.in(cell).number();
    double value = LenientNumbers.lenient(number, mark == UNKNOWN ? '.' : mark);
    if (Double.isInfinite(value) || LenientNumbers.isInfinite(number)) {
      return Messages.quote(cell) + " is not finite";
    }
    String start = Messages.quote(cell) + " is not a number";
    if (LenientNumbers.isNumber(number)) {
      boolean fitted = options.schema() != null && !options.schema().decimal().isEmpty();
      return start
          + " with the decimal "
          + (mark == ',' ? "comma" : "point")
          + (options.style().decimal() != null
              ? " that --decimal states"
              : (fitted ? " that the model was fitted with" : " that other cells have")
                  + "; correct it, or pass --decimal");
    }
    if (choosesColumns()) {
      return start
          + "; correct it, or leave the column out with --columns. Words need --categorical or, as a target, --loss logistic";
    }
    return start
        + "; correct it"
        + (options.role() == ColumnRole.TARGETS ? ". Words need --loss logistic" : "");
  }

  private String whyMissing(String cell) {
    String start =
        cell.isEmpty() ? "the cell is empty" : Messages.quote(cell) + " marks a missing value";
    if (options.role() == ColumnRole.BOUNDS) {
      return start + "; write inf or -inf for no bound";
    }
    if (options.request().model() != null) {
      return start + "; pass --missing drop to predict NaN for such rows";
    }
    return start
        + "; pass --missing drop to leave out such rows"
        + (choosesColumns() ? ", or --columns to leave out the column" : "")
        + (cell.isEmpty() ? "" : ". --missing-values names other markers");
  }

  /** Whether options can leave a column out or change its kind, as they cannot for a model. */
  private boolean choosesColumns() {
    return options.role() == ColumnRole.FEATURES && options.request().model() == null;
  }

  void noteUnits() {
    List<String> dropped =
        Arrays.stream(fields)
            .filter(field -> field.unit != null && !field.unit.isEmpty() && field.fitted == null)
            .map(field -> name(field) + " (" + Messages.printable(String.valueOf(field.unit)) + ")")
            .toList();
    if (!dropped.isEmpty()) {
      text.source().note("left out the sign or unit of " + Messages.listed("column", dropped));
    }
  }

  /** A fault in the first row may mean that the row is not data at all. */
  String headerHint(long line) {
    boolean named = !layout.columns().names().isEmpty() || options.style().header() != null;
    return line != layout.firstLine() || named
        ? ""
        : ". If this line holds column names, pass --header; if it is a title, --skip-lines "
            + line;
  }

  private String name(Field field) {
    return Messages.column(layout.columns().names(), field.column);
  }

  private InvalidInputException error(long line, Field field, String problem) {
    return text.source()
        .error("line " + line + ", column " + name(field), problem + headerHint(line));
  }
}
