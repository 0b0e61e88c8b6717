package io.github.hessketch.data.internal.layout;

import io.github.hessketch.data.internal.InputFile;
import io.github.hessketch.data.internal.Messages;
import io.github.hessketch.data.internal.ReadSettings;
import io.github.hessketch.data.internal.text.Amount;
import io.github.hessketch.data.internal.text.LenientNumbers;
import io.github.hessketch.data.internal.text.TextFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.BitSet;

/**
 * Decides between the decimal point and the decimal comma, by reading on until a cell shows which.
 */
public final class DecimalMark {
  /** Rows after which {@code 1.234} is believed, where the delimiter suggests a point anyway. */
  private static final int PATIENCE = 1000;

  private final InputFile source;
  private final char delimiter;
  private final BitSet doubtfulColumns = new BitSet();
  private final BitSet integerColumns = new BitSet();
  private boolean points;
  private boolean commas;
  private long firstLine;
  private String firstCell = "";

  private DecimalMark(InputFile source, char delimiter) {
    this.source = source;
    this.delimiter = delimiter;
  }

  /** Only these columns decide. */
  public static char detect(
      TextFile text, TableLayout layout, ReadSettings options, int[] columns) {
    DecimalMark survey = new DecimalMark(text.source(), layout.dialect().delimiter());
    try (TableText pieces = new TableText(text, layout.dialect())) {
      CellCursor cells = new CellCursor(pieces);
      while (cells.next() && !survey.isPatienceOver(cells.line())) {
        // Below a model's header, a row that starts with a hash is data if it is whole.
        boolean comment =
            cells.startsWithHash()
                && (options.schema() == null || cells.size() < layout.columns().width());
        for (int k = 0; k < columns.length && cells.line() >= layout.firstLine() && !comment; k++) {
          char mark = survey.examine(Amount.in(cells.text(columns[k])), cells.line(), columns[k]);
          if (mark != 0) {
            return mark;
          }
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return survey.byConvention(
        options.schema() != null && options.schema().format().equals("table"));
  }

  /** The only mark under which the cell is a number, or 0. */
  private char examine(Amount amount, long line, int column) {
    String cell = amount.number();
    double withPoint = LenientNumbers.lenient(cell, '.');
    double withComma = LenientNumbers.lenient(cell, ',');
    if (Double.isNaN(withPoint) != Double.isNaN(withComma)) {
      return Double.isNaN(withComma) ? '.' : ',';
    }
    if (withPoint != withComma
        && !Double.isNaN(withPoint)
        && amount.unit().equals("$")
        && delimiter == ',') {
      return '.';
    }
    if (withPoint == withComma) {
      integerColumns.set(column);
    } else if (!Double.isNaN(withPoint)) {
      if (doubtfulColumns.isEmpty()) {
        firstLine = line;
        firstCell = cell;
      }
      doubtfulColumns.set(column);
      points |= Math.abs(withPoint) < Math.abs(withComma);
      commas |= Math.abs(withPoint) > Math.abs(withComma);
    }
    return 0;
  }

  private boolean suggestsPoint() {
    return points && (delimiter == ',' || (!commas && delimiter != ';' && delimiter != '\t'));
  }

  private boolean isPatienceOver(long line) {
    return suggestsPoint() && line > firstLine + PATIENCE;
  }

  /**
   * Every mark in the file has three digits after it. A column that also has bare integers suggests
   * thousands; one that has none suggests three decimals. The rows of a fit count too: if {@code
   * afterIntegers}, they had nothing else.
   */
  private char byConvention(boolean afterIntegers) {
    boolean mixed = afterIntegers || doubtfulColumns.intersects(integerColumns);
    if (doubtfulColumns.isEmpty()
        || suggestsPoint()
        || (delimiter == '\t' && !commas && !mixed)
        || (delimiter == ',' && mixed)) {
      return '.';
    }
    if (delimiter == ';' && !points && !mixed) {
      source.note(
          "read the comma in "
              + Messages.quote(firstCell)
              + " as a decimal mark; if it separates thousands, pass --decimal point");
      return ',';
    }
    throw source.error(
        firstLine,
        Messages.quote(firstCell)
            + " may have three decimals or a thousands separator; pass --decimal point or --decimal comma");
  }
}
