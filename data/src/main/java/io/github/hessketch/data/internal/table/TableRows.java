package io.github.hessketch.data.internal.table;

import io.github.hessketch.data.internal.FileColumns;
import io.github.hessketch.data.internal.InputFile;
import io.github.hessketch.data.internal.Limits;
import io.github.hessketch.data.internal.Messages;
import io.github.hessketch.data.internal.ReadSettings;
import io.github.hessketch.data.internal.RowMarks;
import io.github.hessketch.data.internal.text.TextFile;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A cursor over a table's rows of data. It checks their width, and passes over the other rows. */
final class TableRows implements Closeable {
  private final InputFile source;
  private final TableLayout layout;
  private final CellReader reader;
  private final CellCursor cells;
  private final char delimiter;
  private final FileColumns columns;
  private final List<Label> labels = new ArrayList<>();
  private final int leastWidth;
  private final BitSet emptyRows = new BitSet();
  private long firstComment;
  private long comments;
  private long position;
  private int rows;
  private boolean notedEnclosedRow;

  /** A column before the first of numbers. */
  private record Label(String name, int column, IntStream.Builder keys) {}

  TableRows(TextFile text, Dialect dialect, TableLayout layout, CellReader reader)
      throws IOException {
    source = text.source();
    this.layout = layout;
    this.reader = reader;
    delimiter = dialect.delimiter();
    columns = layout.columns();
    leastWidth = columns.empty().previousClearBit(columns.width() - 1) + 1;
    for (int j = 0; j < columns.width() && !columns.holdsData(j, false); j++) {
      int levels = columns.index().cardinality();
      String name =
          columns.index().get(j)
              ? RowMarks.INDEX + (levels > 1 ? " (level " + (j + 1) + " of " + levels + ")" : "")
              : "column " + Messages.column(columns.names(), j);
      labels.add(new Label(name, j, IntStream.builder()));
    }
    cells = new CellCursor(text, dialect);
  }

  /** Moves to the next row of data, and says whether there was one. */
  boolean next() {
    long empty = 0;
    while (cells.next()) {
      if (cells.isEmpty()) {
        empty++;
      } else if (cells.line() < layout.firstLine()) {
        empty = 0;
      } else if (isComment()) {
        if (comments++ == 0) {
          firstComment = cells.line();
        }
      } else {
        checkWidth();
        noteEnclosedRow();
        advance(empty);
        return true;
      }
    }
    if (comments > 0) {
      source.note(
          "skipped "
              + Messages.count(comments, "comment")
              + " among the rows, the first on line "
              + firstComment);
    }
    return false;
  }

  /** A full row after a hash may be data, such as a label {@code #12}, and is read as data. */
  private boolean isComment() {
    if (!cells.startsWithHash()) {
      return false;
    }
    boolean spaces = delimiter == ReadSettings.SPACES;
    boolean bare = cells.text(0).startsWith("# ") || (spaces && cells.text(0).equals("#"));
    return cells.size() != layout.sample().get(0).size()
        || (bare && !columns.text().get(0) && !columns.index().get(0));
  }

  private void noteEnclosedRow() {
    if (!notedEnclosedRow && cells.enclosesRow(delimiter)) {
      notedEnclosedRow = true;
      source.note(
          "a quoted cell from line "
              + cells.line()
              + " on holds text that looks like rows; if it is data, remove the quotes around it");
    }
  }

  private void advance(long empty) {
    if (position + empty >= Limits.ROWS) {
      throw source.error("it has more than the limit of " + Limits.ROWS + " rows");
    }
    if (empty > 0) {
      emptyRows.set((int) position, (int) (position + empty));
    }
    position += empty + 1;
    rows++;
    for (Label label : labels) {
      label.keys().add(cells.key(label.column()));
    }
  }

  private void checkWidth() {
    boolean fits = cells.size() >= leastWidth;
    for (int j = columns.width(); j < cells.size(); j++) {
      fits &= cells.isEmpty(j);
    }
    if (!fits) {
      throw source.error(
          cells.line(),
          "found "
              + Messages.count(cells.size(), "cell")
              + " starting with "
              + Messages.quote(cells.text(0))
              + ", but other rows have "
              + columns.width()
              + "; correct the line, or check --delimiter"
              + reader.headerHint(cells));
    }
  }

  CellCursor cells() {
    return cells;
  }

  /** The rows of data so far, the current one included. */
  int count() {
    return rows;
  }

  RowMarks marks(RowMarks.FirstRow first) {
    Map<String, int[]> keys = new LinkedHashMap<>();
    labels.forEach(label -> keys.put(label.name(), label.keys().build().toArray()));
    return new RowMarks(emptyRows, keys, first);
  }

  @Override
  public void close() throws IOException {
    cells.close();
  }
}
