package io.github.hessketch.data.internal.table;

import io.github.hessketch.data.internal.Messages;
import io.github.hessketch.data.internal.ReadSettings;
import io.github.hessketch.data.internal.text.LenientNumbers;
import io.github.hessketch.data.internal.text.TextFile;
import io.github.hessketch.linalg.InvalidInputException;
import java.util.function.Supplier;

/** Turns a table's cells into numbers, or into messages that name their place. */
final class CellReader {
  /** As a decimal mark, a digit matches nothing, so only integers pass until the mark is known. */
  private static final char UNKNOWN = '0';

  private final TextFile text;
  private final Dialect dialect;
  private final TableLayout layout;
  private final ReadSettings options;
  private final int[] columns;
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
    mark = options.decimal() == null ? UNKNOWN : options.decimal();
  }

  /** The cell's value, or NaN if it is missing. */
  double read(CellCursor cells, int column) {
    double value = cells.plain(column, mark);
    return Double.isFinite(value) ? value : readUnusual(cells, column);
  }

  private double readUnusual(CellCursor cells, int column) {
    String cell = cells.text(column);
    if (LenientNumbers.isMissing(cell)) {
      return Double.NaN;
    }
    if (mark == UNKNOWN
        && Double.compare(LenientNumbers.lenient(cell, '.'), LenientNumbers.lenient(cell, ','))
            != 0) {
      mark = DecimalMark.detect(text, dialect, layout.firstLine(), columns);
    }
    double value = LenientNumbers.lenient(cell, mark == UNKNOWN ? '.' : mark);
    if (!Double.isFinite(value)) {
      throw error(cells, column, Messages.quote(cell) + whyNot(cell, value) + headerHint(cells));
    }
    if (!notedThousands
        && options.decimal() == null
        && cell.indexOf(mark) < 0
        && cell.indexOf(mark == ',' ? '.' : ',') >= 0) {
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
          + (options.decimal() == null
              ? " that other cells have; correct it, or pass --decimal"
              : " that --decimal states");
    }
    return " is not a number; correct it, or leave the column out with --columns";
  }

  /** The error for a cell that {@link #read} found missing. */
  InvalidInputException missing(CellCursor cells, int column) {
    return error(cells, column, missingProblem(cells, column));
  }

  /** The same error's place and problem, to be raised later if the cell turns out to be needed. */
  Supplier<InvalidInputException> deferMissing(CellCursor cells, int column) {
    long line = cells.line();
    String problem = missingProblem(cells, column);
    return () -> error(line, column, problem);
  }

  private String missingProblem(CellCursor cells, int column) {
    String found =
        cells.isEmpty(column)
            ? "the cell is empty"
            : Messages.quote(cells.text(column)) + " is not a number";
    return found
        + "; pass --missing drop to leave out such rows, or --columns to leave out the column"
        + headerHint(cells);
  }

  /** A fault in the first row may mean that the row is not data at all. */
  String headerHint(CellCursor cells) {
    if (cells.line() != layout.firstLine()
        || !layout.names().isEmpty()
        || options.header() != null) {
      return "";
    }
    return ". If this line holds column names, pass --header; if it is a title, --skip-lines "
        + cells.line();
  }

  private InvalidInputException error(CellCursor cells, int column, String problem) {
    return error(cells.line(), column, problem);
  }

  private InvalidInputException error(long line, int column, String problem) {
    return text.source()
        .error("line " + line + ", column " + Messages.column(layout.names(), column), problem);
  }
}
