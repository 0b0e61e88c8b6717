package io.github.hessketch.data.internal.table;

import io.github.hessketch.data.internal.FileColumns;
import io.github.hessketch.data.internal.InputFile;
import io.github.hessketch.data.internal.Limits;
import io.github.hessketch.data.internal.Messages;
import io.github.hessketch.data.internal.OrderedWork;
import io.github.hessketch.data.internal.ReadSettings;
import io.github.hessketch.data.internal.RowMarks;
import io.github.hessketch.data.internal.layout.CellCursor;
import io.github.hessketch.data.internal.layout.TableLayout;
import io.github.hessketch.data.internal.layout.TableText;
import io.github.hessketch.linalg.InvalidInputException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Parses a table's rows on several threads, and hands on those of data in the file's order. */
final class TableRows {
  /** A smaller file is read before a second thread has warmed up. */
  private static final long THREADED_BYTES = 1 << 19;

  private final TableText text;
  private final InputFile source;
  private final TableLayout layout;
  private final FileColumns columns;
  private final ReadSettings options;
  private final CellReader reader;
  private final Consumer<Row> sink;
  private final int labelColumn;
  private final int leastWidth;

  /** The keys in each column before the first of numbers. */
  private final List<IntStream.Builder> keys = new ArrayList<>();

  private final BitSet emptyRows = new BitSet();
  private long position;

  /** The empty rows since the last of data, and how many of them end with one that has cells. */
  private long empty;

  private long emptyWithCells;
  private long firstComment;
  private long comments;
  private boolean notedEnclosedRow;

  private enum Kind {
    DATA,
    HEAD,
    COMMENT,
    EMPTY,
    BLANK
  }

  /** One line, or several if quotes enclose a line end. */
  static final class Row {
    private Kind kind = Kind.DATA;
    private int @Nullable [] keys;
    long line;
    String label = "";
    double[] values = CellReader.NO_VALUES;

    /** The first missing value that is an error, unless the row is of totals or is not used. */
    @Nullable Supplier<InvalidInputException> missing;

    /** A fault in a target or an offset, which is no error if the row's weight is 0. */
    @Nullable Supplier<InvalidInputException> excused;
  }

  TableRows(
      InputFile source,
      TableText text,
      TableLayout layout,
      ReadSettings options,
      CellReader reader,
      Consumer<Row> sink) {
    this.text = text;
    this.layout = layout;
    this.options = options;
    this.reader = reader;
    this.sink = sink;
    this.source = source;
    columns = layout.columns();
    labelColumn = layout.labelColumn(options);
    leastWidth = columns.empty().previousClearBit(columns.width() - 1) + 1;
    while (keys.size() < columns.width() && !columns.holdsData(keys.size(), false)) {
      keys.add(IntStream.builder());
    }
  }

  void read() {
    OrderedWork.run(source.size() < THREADED_BYTES ? 1 : options.style().threads(), Parser::new);
    if (options.schema() != null) {
      // Blank lines may end any file. Only in a single column can they be missing values.
      advance(columns.width() == 1 && options.dropMissing() ? empty : emptyWithCells);
    }
    if (comments > 0) {
      source.note(
          "skipped "
              + Messages.count(comments, "comment")
              + " among the rows, the first on line "
              + firstComment);
    }
  }

  private final class Parser implements OrderedWork.Worker {
    private final CellCursor cells = new CellCursor(text);
    private final List<Row> rows = new ArrayList<>();
    private final Runnable awaitTurn;

    Parser(Runnable awaitTurn) {
      this.awaitTurn = awaitTurn;
    }

    @Override
    public boolean take() throws IOException {
      rows.clear();
      return cells.nextPiece();
    }

    @Override
    public void prepare() {
      while (cells.nextInPiece()) {
        Row row = new Row();
        row.line = cells.line();
        row.kind = kind(cells);
        if (row.kind == Kind.DATA) {
          noteEnclosedRow();
          reader.read(cells, row, awaitTurn);
          row.label = labelColumn < 0 ? "" : cells.text(labelColumn);
          row.keys = new int[keys.size()];
          Arrays.setAll(row.keys, cells::key);
        }
        rows.add(row);
      }
    }

    private void noteEnclosedRow() {
      if (!notedEnclosedRow && cells.enclosesRow()) {
        awaitTurn.run();
        if (!notedEnclosedRow) {
          source.note(
              "a quoted cell from line "
                  + cells.line()
                  + " on holds text that looks like rows; if it is data, remove the quotes around it");
        }
        notedEnclosedRow = true;
      }
    }

    @Override
    public void finish() {
      rows.forEach(TableRows.this::add);
    }
  }

  private Kind kind(CellCursor cells) {
    boolean above = cells.line() < layout.firstLine();
    if (cells.isEmpty()) {
      boolean belowTitle =
          above && options.schema() != null && columns.names().isEmpty() && columns.width() > 1;
      return cells.size() > 1 ? Kind.EMPTY : belowTitle ? Kind.HEAD : Kind.BLANK;
    }
    boolean fits = cells.size() >= leastWidth;
    for (int j = columns.width(); j < cells.size(); j++) {
      fits &= cells.isEmpty(j);
    }
    if (above || (cells.startsWithHash() && isComment(cells, fits))) {
      return above ? Kind.HEAD : Kind.COMMENT;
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
              + reader.headerHint(cells.line()));
    }
    return Kind.DATA;
  }

  /** A full row after a hash may be data, such as a label {@code #12}, and is read as data. */
  private boolean isComment(CellCursor cells, boolean fits) {
    boolean spaces = layout.dialect().delimiter() == ReadSettings.SPACES;
    boolean bare = cells.text(0).startsWith("# ") || (spaces && cells.text(0).equals("#"));
    return options.schema() != null
        ? !fits || (bare && reader.readsNumbersIn(0))
        : cells.size() != layout.sample().get(0).size()
            || (bare && !columns.text().get(0) && !columns.index().get(0));
  }

  private void add(Row row) {
    switch (row.kind) {
      case HEAD -> empty = emptyWithCells = 0;
      case COMMENT -> firstComment = comments++ == 0 ? row.line : firstComment;
      case EMPTY -> emptyWithCells = ++empty;
      case BLANK -> empty++;
      case DATA -> {
        advance(empty);
        position++;
        for (int j = 0; row.keys != null && j < row.keys.length; j++) {
          keys.get(j).add(row.keys[j]);
        }
        sink.accept(row);
      }
    }
  }

  private void advance(long gap) {
    if (position + gap >= Limits.ROWS) {
      throw source.error("it has more than the limit of " + Limits.ROWS + " rows");
    }
    emptyRows.set((int) position, (int) (position + gap));
    position += gap;
    empty = emptyWithCells = 0;
  }

  RowMarks marks(Map<Integer, Supplier<InvalidInputException>> excused) {
    Map<String, int[]> named = new LinkedHashMap<>();
    int levels = columns.index().cardinality();
    for (int j = 0; j < keys.size(); j++) {
      named.put(
          columns.index().get(j)
              ? RowMarks.INDEX + (levels > 1 ? " (level " + (j + 1) + " of " + levels + ")" : "")
              : "column " + Messages.column(columns.names(), j),
          keys.get(j).build().toArray());
    }
    return new RowMarks(emptyRows, named, layout.firstRow(options), excused);
  }
}
