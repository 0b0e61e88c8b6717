package io.github.hessketch.data.internal.table;

import io.github.hessketch.data.internal.ColumnGroup;
import io.github.hessketch.data.internal.ColumnRole;
import io.github.hessketch.data.internal.ColumnSelection;
import io.github.hessketch.data.internal.FileColumns;
import io.github.hessketch.data.internal.FileContents;
import io.github.hessketch.data.internal.InputFile;
import io.github.hessketch.data.internal.Matrices;
import io.github.hessketch.data.internal.Messages;
import io.github.hessketch.data.internal.ReadSettings;
import io.github.hessketch.data.internal.RowMarks;
import io.github.hessketch.data.internal.text.TextFile;
import io.github.hessketch.data.internal.text.Vocabulary;
import io.github.hessketch.linalg.DenseMatrix;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads delimited text in one pass, straight into the matrix's row blocks. */
public final class TableReader {
  /** How many values are read between estimates of the memory that the whole file needs. */
  private static final int ESTIMATE_EVERY = 1 << 22;

  private final InputFile source;
  private final ReadSettings options;
  private final TableLayout layout;
  private final FileColumns file;
  private final ColumnSelection selection;

  /** The columns that are read, role after role, and the words of those that have any. */
  private final int[] columns;

  private final @Nullable Vocabulary[] words;
  private final List<Part> parts = new ArrayList<>();

  /** When transposing: the label of each row, which becomes a column's name. */
  private final List<String> rowLabels = new ArrayList<>();

  /**
   * Each row's first missing value. It does not matter in totals, or when transposed and unused.
   */
  private final Map<Integer, InvalidInputException> missing = new HashMap<>();

  private record Part(ColumnRole role, int size, DenseMatrix.Builder rows) {}

  private TableReader(InputFile source, TableLayout layout, ReadSettings options) {
    this.source = source;
    this.options = options;
    this.layout = layout;
    file = layout.columns();
    selection =
        new ColumnSelection(source, options.transpose() ? ReadSettings.DEFAULTS : options, file);
    selection
        .roles()
        .forEach(
            (role, some) ->
                parts.add(new Part(role, some.length, DenseMatrix.builder(some.length))));
    columns = selection.roles().values().stream().flatMapToInt(Arrays::stream).toArray();
    words = new Vocabulary[columns.length];
    int[] targets =
        selection
            .roles()
            .getOrDefault(
                options.isCompanion() ? ColumnRole.FEATURES : ColumnRole.TARGETS, new int[0]);
    List<ColumnRole> roles = new ArrayList<>();
    parts.forEach(part -> roles.addAll(Collections.nCopies(part.size(), part.role())));
    for (int k = 0; k < columns.length; k++) {
      int j = columns[k];
      boolean labels =
          options.request().twoLabels()
              && targets.length == 1
              && targets[0] == j
              && (options.isCompanion() || roles.get(k) == ColumnRole.TARGETS)
              && new SampleColumn(layout.sample(), j).hasLabels();
      words[k] =
          labels || roles.get(k).namesRows() || selection.isCategorical(j)
              ? new Vocabulary(roles.get(k) == ColumnRole.KEYS)
              : null;
    }
  }

  public static FileContents read(TextFile text, ReadSettings options) throws IOException {
    Dialect dialect = Dialect.detect(text, options);
    TableReader table =
        new TableReader(text.source(), TableLayout.detect(text, dialect, options), options);
    ColumnNotes.add(text.source(), table.layout, table.selection, options);
    CellReader reader =
        new CellReader(
            text,
            dialect,
            table.layout,
            options,
            IntStream.range(0, table.columns.length)
                .filter(k -> table.words[k] == null)
                .map(k -> table.columns[k])
                .toArray());
    try (TableRows rows = new TableRows(text, dialect, table.layout, reader)) {
      table.readRows(rows, reader);
      reader.noteUnits();
      return table.transposes() ? table.transposed() : table.contents(rows.marks(table.firstRow()));
    }
  }

  /** A column of bounds is turned into a line, so that its rows' labels are names too. */
  private boolean transposes() {
    return options.transpose() || (options.role() == ColumnRole.BOUNDS && columns.length == 1);
  }

  /** The column that names the rows, or -1. Bounds are named by words rather than by an index. */
  private int labelColumn() {
    if (options.role() == ColumnRole.BOUNDS && !file.text().isEmpty()) {
      return file.text().nextSetBit(0);
    }
    return IntStream.range(0, file.width())
        .filter(j -> file.text().get(j) || file.index().get(j))
        .findFirst()
        .orElse(-1);
  }

  /** Each row is stored once the next is found, because the last may be a row of totals. */
  private void readRows(TableRows rows, CellReader reader) {
    TotalsRow totals = new TotalsRow(columns.length);
    int labelColumn = labelColumn();
    double[] row = new double[columns.length];
    String label = null;
    long line = 0;
    while (rows.next()) {
      if (label != null) {
        requireComplete();
        totals.add(line, label, row);
        store(row, labelColumn < 0 ? null : label);
      }
      readRow(rows, reader, row);
      label = labelColumn < 0 ? "" : rows.cells().text(labelColumn);
      line = rows.cells().line();
      // Refuses early a file that is clearly too large; the estimate may be a little off.
      long values = (long) rows.count() * columns.length;
      if ((values & (ESTIMATE_EVERY - 1)) < columns.length) {
        source.requireMemory(source.project(values * Double.BYTES * (options.transpose() ? 2 : 1)));
      }
    }
    if (label == null) {
      throw source.error("the file has no rows of numbers");
    }
    if (options.role() == ColumnRole.BOUNDS || !totals.isTotals(source, line, label, row)) {
      requireComplete();
      store(row, labelColumn < 0 ? null : label);
    }
  }

  private void requireComplete() {
    if (!options.transpose() && !missing.isEmpty()) {
      throw missing.values().iterator().next();
    }
  }

  private void readRow(TableRows rows, CellReader reader, double[] row) {
    CellCursor cells = rows.cells();
    for (int k = 0; k < columns.length; k++) {
      int column = columns[k];
      Vocabulary known = words[k];
      row[k] = known == null ? reader.read(cells, column) : known.code(cells.text(column));
      if (Double.isNaN(row[k]) && !options.dropMissing()) {
        missing.computeIfAbsent(rows.count() - 1, first -> reader.missing(cells, column));
      }
    }
  }

  private void store(double[] row, @Nullable String label) {
    int from = 0;
    for (Part part : parts) {
      part.rows().addRow(from == 0 ? row : Arrays.copyOfRange(row, from, from + part.size()));
      from += part.size();
    }
    if (transposes() && label != null) {
      rowLabels.add(Messages.printable(label));
    }
  }

  private RowMarks.FirstRow firstRow() {
    List<SampleRow> rows = layout.sample();
    if (file.width() > 1
        || !file.names().isEmpty()
        || options.style().header() != null
        || !rows.get(0).cell(0).equals("0")) {
      return RowMarks.FirstRow.DATA;
    }
    boolean unlike = new SampleColumn(rows.subList(1, rows.size()), 0).isUnlike(rows.get(0));
    return unlike ? RowMarks.FirstRow.ZERO_UNLIKE_THE_REST : RowMarks.FirstRow.ZERO;
  }

  private FileContents contents(RowMarks marks) {
    Map<ColumnRole, ColumnGroup> groups = new HashMap<>();
    int from = 0;
    for (Part part : parts) {
      Map<Integer, List<String>> levels = new HashMap<>();
      for (int k = 0; k < part.size(); k++) {
        Vocabulary known = words[from++];
        if (known != null) {
          levels.put(k, known.words());
        }
      }
      groups.put(part.role(), selection.group(part.role(), part.rows().build(), levels));
    }
    return new FileContents(source.name(), groups, true, marks, source.notes());
  }

  private FileContents transposed() {
    LocalMatrix matrix = Matrices.transpose(parts.get(0).rows().build());
    for (int[] used :
        new ColumnSelection(source, options, FileColumns.ofNumbers(rowLabels, matrix.columns()))
            .roles()
            .values()) {
      for (int row : used) {
        if (missing.containsKey(row)) {
          throw missing.get(row);
        }
      }
    }
    return FileContents.select(source, matrix, rowLabels, options, true);
  }
}
