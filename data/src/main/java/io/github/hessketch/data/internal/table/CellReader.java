package io.github.hessketch.data.internal.table;

import io.github.hessketch.data.internal.ColumnRole;
import io.github.hessketch.data.internal.Messages;
import io.github.hessketch.data.internal.ReadSettings;
import io.github.hessketch.data.internal.text.Amount;
import io.github.hessketch.data.internal.text.LenientNumbers;
import io.github.hessketch.data.internal.text.TextFile;
import io.github.hessketch.linalg.InvalidInputException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Turns a table's cells into numbers, or into messages that name their place. */
final class CellReader {
  /** As a decimal mark, a digit matches nothing, so only integers pass until the mark is known. */
  private static final char UNKNOWN = '0';

  private final TextFile text;
  private final Dialect dialect;
  private final TableLayout layout;
  private final ReadSettings options;
  private final int[] columns;

  /** What each column's numbers carry, from its first that is not a bare 0. */
  private final @Nullable String[] units;

  private char mark;
  private boolean notedThousands;

  /** Reads only {@code columns}, so only they decide the decimal mark. */
  CellReader(
      TextFile text, Dialect dialect, TableLayout layout, ReadSettings options, int[] columns) {
    this.text = text;
    this.dialect = dialect;
    this.layout = layout;
    this.options = options;
    this.columns = columns;
    units = new String[layout.columns().width()];
    mark = Objects.requireNonNullElse(options.style().decimal(), UNKNOWN);
  }

  /** The cell's value, or NaN if it is missing. */
  double read(CellCursor cells, int column) {
    double value = cells.plain(column, mark);
    return Double.isFinite(value) && "".equals(units[column]) ? value : readUnusual(cells, column);
  }

  private double readUnusual(CellCursor cells, int column) {
    String cell = cells.text(column);
    if (LenientNumbers.isMissing(cell)) {
      return Double.NaN;
    }
    if (options.role() == ColumnRole.BOUNDS && LenientNumbers.isInfinite(cell)) {
      return LenientNumbers.fold(cell).startsWith("-")
          ? Double.NEGATIVE_INFINITY
          : Double.POSITIVE_INFINITY;
    }
    Amount amount = Amount.in(cell);
    String number = amount.number();
    if (mark == UNKNOWN
        && Double.compare(LenientNumbers.lenient(number, '.'), LenientNumbers.lenient(number, ','))
            != 0) {
      mark = DecimalMark.detect(text, dialect, layout.firstLine(), columns);
    }
    double value = LenientNumbers.lenient(number, mark == UNKNOWN ? '.' : mark);
    if (!Double.isFinite(value)) {
      throw error(cells, column, Messages.quote(cell) + whyNot(number, value));
    }
    if (units[column] == null && (value != 0 || !amount.unit().isEmpty())) {
      units[column] = amount.unit();
    } else if (!amount.unit().equals(units[column]) && (value != 0 || !amount.unit().isEmpty())) {
      throw error(
          cells,
          column,
          Messages.quote(cell)
              + " is not a number like those above it, which have "
              + ("".equals(units[column])
                  ? "no unit"
                  : Messages.quote(String.valueOf(units[column])))
              + "; correct it"
              + (choosesColumns()
                  ? ", or pass --columns, --categorical or, if the first row holds names, --header"
                  : ""));
    }
    if (!notedThousands
        && options.style().decimal() == null
        && number.indexOf(mark) < 0
        && number.indexOf(mark == ',' ? '.' : ',') >= 0) {
      notedThousands = true;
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
    return value;
  }

  private String whyNot(String cell, double value) {
    if (Double.isInfinite(value) || LenientNumbers.isInfinite(cell)) {
      return " is not finite";
    }
    if (LenientNumbers.isNumber(cell)) {
      return " is not a number with the decimal "
          + (mark == ',' ? "comma" : "point")
          + (options.style().decimal() == null
              ? " that other cells have; correct it, or pass --decimal"
              : " that --decimal states");
    }
    if (choosesColumns()) {
      return " is not a number; correct it, or leave the column out with --columns. Words need --categorical or, as a target, --loss logistic";
    }
    return " is not a number; correct it"
        + (options.role() == ColumnRole.TARGETS ? ". Words need --loss logistic" : "");
  }

  /** Whether options can leave a column out or change its kind, as they cannot for a model. */
  private boolean choosesColumns() {
    return options.role() == ColumnRole.FEATURES && options.request().model() == null;
  }

  void noteUnits() {
    List<String> dropped =
        Arrays.stream(columns)
            .filter(j -> units[j] != null && !"".equals(units[j]))
            .mapToObj(
                j ->
                    Messages.column(layout.columns().names(), j)
                        + " ("
                        + Messages.printable(String.valueOf(units[j]))
                        + ")")
            .toList();
    if (!dropped.isEmpty()) {
      text.source().note("left out the sign or unit of " + Messages.listed("column", dropped));
    }
  }

  /** The error for a cell that is missing. */
  InvalidInputException missing(CellCursor cells, int column) {
    return error(
        cells,
        column,
        (cells.isEmpty(column)
                ? "the cell is empty"
                : Messages.quote(cells.text(column)) + " is not a number")
            + adviceOnMissing());
  }

  private String adviceOnMissing() {
    if (options.role() == ColumnRole.BOUNDS) {
      return "; write inf or -inf for no bound";
    }
    if (options.request().model() != null) {
      return "; pass --missing drop to predict NaN for such rows";
    }
    return "; pass --missing drop to leave out such rows"
        + (choosesColumns() ? ", or --columns to leave out the column" : "");
  }

  /** A fault in the first row may mean that the row is not data at all. */
  String headerHint(CellCursor cells) {
    boolean named = !layout.columns().names().isEmpty() || options.style().header() != null;
    return cells.line() != layout.firstLine() || named
        ? ""
        : ". If this line holds column names, pass --header; if it is a title, --skip-lines "
            + cells.line();
  }

  private InvalidInputException error(CellCursor cells, int column, String problem) {
    return text.source()
        .error(
            "line "
                + cells.line()
                + ", column "
                + Messages.column(layout.columns().names(), column),
            problem + headerHint(cells));
  }
}
