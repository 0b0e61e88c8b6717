package io.github.hessketch.data.internal.table;

import io.github.hessketch.data.internal.ColumnSelection;
import io.github.hessketch.data.internal.FileContents;
import io.github.hessketch.data.internal.InputFile;
import io.github.hessketch.data.internal.Matrices;
import io.github.hessketch.data.internal.Messages;
import io.github.hessketch.data.internal.ReadSettings;
import io.github.hessketch.data.internal.text.TextFile;
import io.github.hessketch.linalg.DenseMatrix;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Reads delimited text in one pass, straight into the matrix's row blocks. */
public final class TableReader {
  /** How many values are read between estimates of the memory that the whole file needs. */
  private static final int ESTIMATE_EVERY = 1 << 22;

  private static final Set<String> LABEL_NAMES =
      Set.of("date", "datum", "datetime", "timestamp", "id", "uid", "index");

  private final InputFile source;
  private final TextFile text;
  private final ReadSettings options;
  private final Dialect dialect;
  private final TableLayout layout;
  private final ColumnSelection selection;
  private final DenseMatrix.Builder features;
  private final DenseMatrix.Builder targets;
  private final double[] featureRow;
  private final double[] targetRow;

  /** When transposing: the first label of each row, which becomes a column's name. */
  private final List<String> rowLabels = new ArrayList<>();

  /**
   * When transposing: each row's first missing value, which matters only if the row is selected.
   */
  private final Map<Integer, Supplier<InvalidInputException>> missing = new HashMap<>();

  private TableReader(TextFile text, ReadSettings options) throws IOException {
    source = text.source();
    this.text = text;
    this.options = options;
    dialect = Dialect.detect(text, options);
    layout = TableLayout.detect(text, dialect, options.header());
    ReadSettings selecting = options.transpose() ? ReadSettings.DEFAULTS : options;
    selection =
        new ColumnSelection(source, selecting, layout.names(), layout.width(), layout.skipped());
    featureRow = new double[selection.features().length];
    targetRow = new double[selection.targets().length];
    features = DenseMatrix.builder(featureRow.length);
    targets = DenseMatrix.builder(Math.max(1, targetRow.length));
  }

  public static FileContents read(TextFile text, ReadSettings options) throws IOException {
    TableReader reader = new TableReader(text, options);
    reader.noteIgnored();
    reader.noteNumericLabels();
    BitSet emptyRows = reader.readRows();
    return options.transpose() ? reader.transposed() : reader.contents(emptyRows);
  }

  private void noteIgnored() {
    List<String> ignored =
        selection.passedOver().stream()
            .filter(
                j ->
                    layout.labels().get(j)
                        || j < layout.unused().previousClearBit(layout.width() - 1))
            .mapToObj(j -> Messages.column(layout.names(), j))
            .toList();
    if (!ignored.isEmpty()) {
      source.note(
          "ignored the label, date or empty column"
              + (ignored.size() == 1 ? " " : "s ")
              + Messages.list(ignored)
              + (layout.hasIndexColumn() && selection.passedOver().get(0)
                  ? "; an unnamed first column is taken for an index unless --columns names it"
                  : ""));
    }
  }

  /** Spreadsheets save dates as serial numbers, which nothing but their name gives away. */
  private void noteNumericLabels() {
    List<String> suspects =
        selection.names(selection.features()).stream()
            .filter(name -> LABEL_NAMES.contains(name.toLowerCase(Locale.ROOT)))
            .map(Messages::quote)
            .toList();
    if (!suspects.isEmpty() && options.columns() == null) {
      source.note(
          "read " + Messages.list(suspects) + " as data; to leave a column out, pass --columns");
    }
  }

  /** Each row is stored once the next is found, because the last may be a row of totals. */
  private BitSet readRows() throws IOException {
    int[] columns =
        IntStream.concat(Arrays.stream(selection.features()), Arrays.stream(selection.targets()))
            .toArray();
    if (Arrays.stream(columns).anyMatch(layout.unused()::get)) {
      throw source.error("a column that --columns or --target names is empty");
    }
    CellReader reader = new CellReader(text, dialect, layout, options, columns);
    TotalsRow totals = new TotalsRow(columns.length);
    int labelColumn = layout.labels().nextSetBit(0);
    double[] row = new double[columns.length];
    String label = "";
    long line = 0;
    try (TableRows rows = new TableRows(text, dialect, layout, reader)) {
      while (rows.next()) {
        if (rows.count() > 1) {
          totals.add(line, label, row);
          store(row, label);
        }
        readRow(rows, reader, columns, row);
        label = labelColumn < 0 ? "" : rows.cells().text(labelColumn);
        line = rows.cells().line();
        checkMemory((long) rows.count() * columns.length, columns.length);
      }
      if (rows.count() == 0) {
        throw source.error("the file has no rows of numbers");
      }
      if (!totals.isTotals(source, line, label, row)) {
        store(row, label);
      }
      return rows.emptyRows();
    }
  }

  private void readRow(TableRows rows, CellReader reader, int[] columns, double[] row) {
    CellCursor cells = rows.cells();
    for (int k = 0; k < columns.length; k++) {
      row[k] = reader.read(cells, columns[k]);
      if (Double.isNaN(row[k]) && !options.dropMissing()) {
        if (!options.transpose()) {
          throw reader.missing(cells, columns[k]);
        }
        missing.putIfAbsent(rows.count() - 1, reader.deferMissing(cells, columns[k]));
      }
    }
  }

  private void store(double[] row, String label) {
    System.arraycopy(row, 0, featureRow, 0, featureRow.length);
    features.addRow(featureRow);
    if (targetRow.length > 0) {
      System.arraycopy(row, featureRow.length, targetRow, 0, targetRow.length);
      targets.addRow(targetRow);
    }
    if (options.transpose() && !layout.labels().isEmpty()) {
      rowLabels.add(Messages.printable(label));
    }
  }

  /** Refuses early a file that is clearly too large; the estimate may be a little off. */
  private void checkMemory(long values, int step) {
    if ((values & (ESTIMATE_EVERY - 1)) < step) {
      source.requireMemory(source.project(values * Double.BYTES * (options.transpose() ? 2 : 1)));
    }
  }

  private FileContents contents(BitSet emptyRows) {
    return new FileContents(
        features.build(),
        selection.names(selection.features()),
        targetRow.length == 0 ? null : targets.build(),
        selection.names(selection.targets()),
        true,
        emptyRows,
        source.notes());
  }

  private FileContents transposed() {
    LocalMatrix matrix = Matrices.transpose(features.build());
    if (!missing.isEmpty()) {
      ColumnSelection needed =
          new ColumnSelection(source, options, rowLabels, matrix.columns(), new BitSet());
      for (int[] rows : List.of(needed.features(), needed.targets())) {
        for (int row : rows) {
          Supplier<InvalidInputException> error = missing.get(row);
          if (error != null) {
            throw error.get();
          }
        }
      }
    }
    return FileContents.select(source, matrix, rowLabels, options, true);
  }
}
