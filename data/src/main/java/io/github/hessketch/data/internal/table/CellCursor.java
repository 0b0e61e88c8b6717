package io.github.hessketch.data.internal.table;

import de.siegmar.fastcsv.reader.CsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.RecordType;
import io.github.hessketch.data.internal.InputFile;
import io.github.hessketch.data.internal.Limits;
import io.github.hessketch.data.internal.Messages;
import io.github.hessketch.data.internal.text.DecimalParser;
import io.github.hessketch.data.internal.text.LenientNumbers;
import io.github.hessketch.data.internal.text.TextFile;
import io.github.hessketch.linalg.InvalidInputException;
import java.io.Closeable;
import java.io.IOException;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Objects;
import java.util.stream.IntStream;

/** A cursor over a table's rows. It holds one row's trimmed cells as characters, not as strings. */
final class CellCursor extends CsvCallbackHandler<CellCursor> implements Closeable {
  private static final int SHORT_CELL = 16;

  private final InputFile source;
  private final boolean commaSpace;
  private final CsvReader<CellCursor> reader;
  private final Iterator<CellCursor> records;
  private char[] text = new char[1024];

  /** Cell j is {@code text[ends[j]]} up to {@code text[ends[j + 1]]}. */
  private int[] ends = new int[64];

  private int size;
  private int length;
  private boolean firstIsQuoted;
  private boolean hasBareCell;
  private boolean spansLines;
  private long line;

  CellCursor(TextFile file, Dialect dialect) throws IOException {
    source = file.source();
    commaSpace = dialect.delimiter() == Dialect.COMMA_SPACE;
    reader =
        CsvReader.builder()
            .fieldSeparator(commaSpace ? ',' : dialect.delimiter())
            .skipEmptyLines(false)
            .allowExtraFields(true)
            .allowMissingFields(true)
            .trimWhitespacesAroundQuotes(dialect.padsQuotes())
            .maxBufferSize(Limits.LINE_CHARACTERS)
            .build(this, TableText.open(file, dialect));
    records = reader.iterator();
  }

  /** Moves to the next row, and says whether there was one. */
  boolean next() {
    try {
      if (!records.hasNext()) {
        throw source.error(line, "a quote is opened and never closed");
      }
      records.next();
      if (ends[size] > 0 && text[ends[size] - 1] == TableText.END) {
        if (size > 1 || ends[1] > 1 || records.hasNext()) {
          throw source.error(line, "a quote is opened and never closed");
        }
        return false;
      }
      return true;
    } catch (CsvParseException e) {
      throw explain(e);
    }
  }

  private InvalidInputException explain(CsvParseException failure) {
    if (failure.getCause() instanceof InvalidInputException ours) {
      return ours;
    }
    if (failure.getCause() instanceof OutOfMemoryError full) {
      throw full;
    }
    String reason =
        String.valueOf(Objects.requireNonNullElse(failure.getCause(), failure).getMessage());
    return reason.contains("buffer size")
        ? tooLong()
        : source.error(
            line,
            "the quotes are out of place ("
                + Messages.printable(reason)
                + "); correct them, or check --delimiter");
  }

  private InvalidInputException tooLong() {
    return source.error(
        line,
        "the row is longer than the limit of "
            + Limits.LINE_CHARACTERS
            + " characters, or a quote is never closed");
  }

  long line() {
    return line;
  }

  int size() {
    return size;
  }

  boolean firstIsQuoted() {
    return firstIsQuoted;
  }

  boolean hasBareCell() {
    return hasBareCell;
  }

  /** A lone {@code ""} is not an empty row: it is how one column's missing value is written. */
  boolean isEmpty() {
    return ends[size] == 0 && !(size == 1 && firstIsQuoted);
  }

  boolean isEmpty(int cell) {
    return cell >= size || ends[cell] == ends[cell + 1];
  }

  /** Whether the row starts with a hash that is not part of a spreadsheet's error value. */
  boolean startsWithHash() {
    return !isEmpty(0) && text[0] == '#' && !firstIsQuoted && !LenientNumbers.isMissing(text(0));
  }

  /** Whether quotes enclose a line end and a row's worth of delimiters, as two ditto marks do. */
  boolean enclosesRow(char delimiter) {
    return spansLines
        && IntStream.range(0, ends[size]).filter(at -> text[at] == delimiter).count() >= size - 1;
  }

  String text(int cell) {
    return cell >= size ? "" : new String(text, ends[cell], ends[cell + 1] - ends[cell]);
  }

  double plain(int cell, char mark) {
    return cell >= size ? Double.NaN : DecimalParser.parse(text, ends[cell], ends[cell + 1], mark);
  }

  /** The cell as a whole number if it is one, or else a hash of its text. */
  int key(int cell) {
    double value = plain(cell, '.');
    // The odd factor scatters short words, whose own hashes would meet the rows' numbers.
    return value == (int) value ? (int) value : text(cell).hashCode() * 0x9e3779b9;
  }

  @Override
  protected void beginRecord(long startingLine) {
    line = startingLine;
    size = 0;
    length = 0;
    spansLines = false;
    hasBareCell = false;
  }

  @Override
  protected void addField(char[] buffer, int offset, int count, boolean quoted) {
    length += count + 1;
    if (length > Limits.LINE_CHARACTERS) {
      throw tooLong();
    }
    if (size == Limits.TABLE_COLUMNS) {
      throw source.error(
          line, "the row has more than the limit of " + Limits.TABLE_COLUMNS + " columns");
    }
    int from = offset;
    int to = offset + count;
    while (from < to && buffer[from] <= ' ') {
      from++;
    }
    while (from < to && buffer[to - 1] <= ' ') {
      to--;
    }
    if (length + SHORT_CELL > text.length) {
      text = Arrays.copyOf(text, length + length / 2 + SHORT_CELL);
    }
    if (size + 1 == ends.length) {
      ends = Arrays.copyOf(ends, 2 * ends.length);
    }
    firstIsQuoted = size == 0 ? quoted : firstIsQuoted;
    hasBareCell |= !quoted && from < to;
    // A comma without a space after it belongs to the cell before.
    boolean joins = commaSpace && size > 0 && from == offset && from < to && !quoted;
    if (joins) {
      text[ends[size]++] = ',';
    }
    for (int at = offset; quoted && at < offset + count; at++) {
      spansLines |= buffer[at] == '\n' || buffer[at] == '\r';
    }
    // A copy of constant length has no branch on the cell's length to mispredict.
    int copied = from + SHORT_CELL <= buffer.length ? Math.max(SHORT_CELL, to - from) : to - from;
    System.arraycopy(buffer, from, text, ends[size], copied);
    ends[joins ? size : size + 1] = ends[size] + to - from;
    size += joins ? 0 : 1;
  }

  @Override
  protected void setEmpty() {
    firstIsQuoted = false;
  }

  @Override
  protected void setComment(char[] buffer, int offset, int count) {
    throw new IllegalStateException("the parser is not set to recognise comments");
  }

  @Override
  protected RecordType getRecordType() {
    return RecordType.DATA;
  }

  @Override
  protected int getFieldCount() {
    return size;
  }

  @Override
  protected CellCursor buildRecord() {
    return this;
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
