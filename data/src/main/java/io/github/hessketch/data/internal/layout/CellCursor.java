package io.github.hessketch.data.internal.layout;

import io.github.hessketch.data.internal.Limits;
import io.github.hessketch.data.internal.ReadSettings;
import io.github.hessketch.data.internal.text.DecimalParser;
import io.github.hessketch.data.internal.text.LenientNumbers;
import io.github.hessketch.data.internal.text.Vocabulary;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A cursor over a table's rows. Its trimmed cells are places in a piece of the text: a CSV library
 * would copy each, and cannot start in the middle of a file.
 */
public final class CellCursor {
  private final TableText file;
  private final Dialect dialect;
  private char[] text = new char[TableText.PIECE];
  private int length;
  private int at;
  private long nextLine;

  /** Cell j is the text from {@code bounds[2 j]} up to {@code bounds[2 j + 1]}. */
  private int[] bounds = new int[64];

  private int size;
  private int filled;
  private boolean firstIsQuoted;
  private boolean hasBareCell;
  private long line;

  public CellCursor(TableText file) {
    this.file = file;
    dialect = file.dialect;
  }

  /** Moves to the next row, and says whether there was one. */
  boolean next() throws IOException {
    while (!nextInPiece()) {
      if (!nextPiece()) {
        return false;
      }
    }
    return true;
  }

  public boolean nextPiece() throws IOException {
    TableText.Piece piece = file.next(text);
    text = piece.text();
    length = piece.length();
    nextLine = piece.line();
    at = 0;
    return length > 0;
  }

  public boolean nextInPiece() {
    while (at < length && nextLine <= dialect.skipLines()) {
      nextLine += TableText.endsLine(text, at++) ? 1 : 0;
    }
    if (at == length) {
      return false;
    }
    int start = at;
    line = nextLine;
    size = 0;
    filled = 0;
    hasBareCell = false;
    for (boolean more = true; more; ) {
      readCell();
      more = text[at] != '\n' && text[at] != '\r';
      at += more && dialect.delimiter() != ReadSettings.SPACES ? 1 : 0;
    }
    if (at - start > Limits.LINE_CHARACTERS) {
      throw file.tooLong(line);
    }
    while (!TableText.endsLine(text, at)) {
      at++;
    }
    at++;
    nextLine++;
    return true;
  }

  /** Reads up to a delimiter or the line's end; a run of spaces is passed. */
  private void readCell() {
    if (size == Limits.TABLE_COLUMNS) {
      throw file.source.error(
          line, "the row has more than the limit of " + Limits.TABLE_COLUMNS + " columns");
    }
    int from = afterPadding(at);
    boolean quoted = text[from] == '"';
    int to = quoted ? closingQuote(++from) : endOfBare(from);
    at = afterPadding(quoted ? to + 1 : to);
    if (quoted
        && !dialect.endsCell(text[dialect.delimiter() == ReadSettings.SPACES ? to + 1 : at])) {
      throw file.source.error(
          line,
          "the quotes are out of place, as text follows a closing one; correct them, or check --delimiter");
    }
    while (from < to && text[from] <= ' ') {
      from++;
    }
    while (from < to && text[to - 1] <= ' ') {
      to--;
    }
    // Storing the field in every cell would mark a card of the heap that other threads mark too.
    if (2 * size == bounds.length) {
      bounds = Arrays.copyOf(bounds, 4 * size);
    }
    firstIsQuoted = size == 0 ? quoted : firstIsQuoted;
    hasBareCell |= !quoted && from < to;
    filled += to - from;
    bounds[2 * size] = from;
    bounds[2 * size++ + 1] = to;
  }

  private int afterPadding(int from) {
    int end = from;
    while (text[end] <= ' ' && dialect.pads(text[end])) {
      end++;
    }
    return end;
  }

  private int endOfBare(int from) {
    int end = nextStop(text, from, length, dialect.separator());
    while (!dialect.endsCell(text[end]) || (text[end] == ',' && joins(end))) {
      end = nextStop(text, end + 1, length, dialect.separator());
    }
    return end;
  }

  private static int nextStop(char[] text, int from, int to, char separator) {
    for (int at = from; at < to; at++) {
      if (text[at] == separator || text[at] <= '\r') {
        return at;
      }
    }
    return to;
  }

  /** Where a comma and a space part the cells, a comma alone is inside one. */
  private boolean joins(int comma) {
    return dialect.delimiter() == Dialect.COMMA_SPACE
        && text[comma + 1] > '"'
        && text[comma + 1] != ',';
  }

  private int closingQuote(int from) {
    for (int end = from; end < length; end++) {
      if (text[end] == '"' && text[++end] != '"') {
        return end - 1;
      }
      nextLine += TableText.endsLine(text, end) ? 1 : 0;
    }
    throw file.source.error(line, "a quote is opened and never closed");
  }

  public long line() {
    return line;
  }

  public int size() {
    return size;
  }

  boolean firstIsQuoted() {
    return firstIsQuoted;
  }

  boolean hasBareCell() {
    return hasBareCell;
  }

  /** A lone {@code ""} is not an empty row: it is how one column's missing value is written. */
  public boolean isEmpty() {
    return filled == 0 && !(size == 1 && firstIsQuoted);
  }

  public boolean isEmpty(int cell) {
    return cell >= size || bounds[2 * cell] == bounds[2 * cell + 1];
  }

  /** Whether the row starts with a hash that is not part of a spreadsheet's error value. */
  public boolean startsWithHash() {
    return !isEmpty(0)
        && text[bounds[0]] == '#'
        && !firstIsQuoted
        && !LenientNumbers.isMissing(text(0));
  }

  /** Whether quotes enclose a line end and a row's worth of delimiters, as two ditto marks do. */
  public boolean enclosesRow() {
    return nextLine > line + 1
        && IntStream.range(0, size)
                .flatMap(j -> text(j).chars())
                .filter(c -> c == dialect.delimiter())
                .count()
            >= size - 1;
  }

  /** The cell's text, in which a quote may still be doubled. */
  public String text(int cell) {
    return cell >= size
        ? ""
        : new String(text, bounds[2 * cell], bounds[2 * cell + 1] - bounds[2 * cell]);
  }

  public double plain(int cell, char mark) {
    return cell >= size
        ? Double.NaN
        : DecimalParser.parse(text, bounds[2 * cell], bounds[2 * cell + 1], mark);
  }

  public double code(int cell, Vocabulary words) {
    return cell >= size ? Double.NaN : words.code(text, bounds[2 * cell], bounds[2 * cell + 1]);
  }

  /** The cell as a whole number if it is one, or else a hash of its text. */
  public int key(int cell) {
    double value = plain(cell, '.');
    // The odd factor scatters short words, whose own hashes would meet the rows' numbers.
    return value == (int) value ? (int) value : text(cell).hashCode() * 0x9e3779b9;
  }
}
