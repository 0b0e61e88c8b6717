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
import io.github.hessketch.data.internal.layout.Dialect;
import io.github.hessketch.data.internal.layout.FittedLayout;
import io.github.hessketch.data.internal.layout.SampleColumn;
import io.github.hessketch.data.internal.layout.TableLayout;
import io.github.hessketch.data.internal.layout.TableText;
import io.github.hessketch.data.internal.text.TextFile;
import io.github.hessketch.linalg.DenseMatrix;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.TableSchema;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads delimited text by its layout, in one pass, straight into the matrix's row blocks. */
public final class TableReader {
  /** How many values are read between estimates of the memory that the whole file needs. */
  private static final int ESTIMATE_EVERY = 1 << 22;

  private final InputFile source;
  private final ReadSettings options;
  private final TableLayout layout;
  private final ColumnSelection selection;
  private final CellReader reader;
  private final TotalsRow totals;
  private final List<Part> parts = new ArrayList<>();

  /** When transposing: the label of each row, which becomes a column's name. */
  private final List<String> rowLabels = new ArrayList<>();

  /** By row, the faults that matter only if it is used after transposing, or has a weight. */
  private final Map<Integer, Supplier<InvalidInputException>> faults = new HashMap<>();

  /** Each row is stored once the next is found, because the last may be a row of totals. */
  private TableRows.@Nullable Row last;

  private int stored;

  private record Part(ColumnRole role, int size, DenseMatrix.Builder rows) {}

  private TableReader(TextFile text, TableLayout layout, ReadSettings options) {
    source = text.source();
    this.options = options;
    this.layout = layout;
    selection =
        new ColumnSelection(
            source, options.transpose() ? ReadSettings.DEFAULTS : options, layout.columns());
    selection
        .roles()
        .forEach(
            (role, some) ->
                parts.add(new Part(role, some.length, DenseMatrix.builder(some.length))));
    reader = new CellReader(text, layout, options, selection);
    totals = new TotalsRow(reader.fields);
    ColumnNotes.add(source, layout, selection, options);
  }

  public static FileContents read(TextFile text, ReadSettings options) throws IOException {
    Dialect dialect = Dialect.detect(text, options);
    TableLayout layout = FittedLayout.of(text, dialect, options);
    return new TableReader(
            text, layout != null ? layout : TableLayout.detect(text, dialect, options), options)
        .read(text);
  }

  private FileContents read(TextFile text) throws IOException {
    try (TableText pieces = new TableText(text, layout.dialect())) {
      TableRows rows = new TableRows(source, pieces, layout, options, reader, this::add);
      rows.read();
      if (last == null) {
        throw source.error("the file has no rows of numbers");
      }
      if (options.role() == ColumnRole.BOUNDS || !totals.isTotals(source, last, mayHaveTotals())) {
        store(last);
      }
      reader.noteUnits();
      FileContents contents = transposes() ? transposed() : contents(rows.marks(faults));
      return contents.with(
          new TableSchema(
              "table",
              contents.schema().width(),
              false,
              text.charset().name(),
              String.valueOf(layout.dialect().delimiter()),
              reader.decimal(),
              Optional.ofNullable(options.style().missingValues()),
              contents.schema().columns()));
    }
  }

  /** A row that is only to be predicted is never left out, and nor is a level called Total. */
  private boolean mayHaveTotals() {
    int label = layout.labelColumn(options);
    boolean scored =
        selection.roles().containsKey(ColumnRole.TARGETS)
            && label >= 0
            && !selection.isCategorical(label);
    return options.schema() == null || options.transpose() || scored;
  }

  /** A column of bounds is turned into a line, so that its rows' labels are names too. */
  private boolean transposes() {
    return options.transpose()
        || (options.role() == ColumnRole.BOUNDS && reader.fields.length == 1);
  }

  private void add(TableRows.Row row) {
    if (last != null) {
      totals.add(last);
      store(last);
    }
    last = row;
    // Refuses early a file that is clearly too large; the estimate may be a little off.
    long values = (stored + 1L) * row.values.length;
    if ((values & (ESTIMATE_EVERY - 1)) < row.values.length) {
      source.requireMemory(source.project(values * Double.BYTES * (options.transpose() ? 2 : 1)));
    }
  }

  private void store(TableRows.Row row) {
    if (row.missing != null && !options.transpose()) {
      throw row.missing.get();
    }
    if (row.missing != null || row.excused != null) {
      faults.put(stored, Objects.requireNonNullElse(row.missing, row.excused));
    }
    int from = 0;
    for (Part part : parts) {
      part.rows()
          .addRow(
              from == 0 ? row.values : Arrays.copyOfRange(row.values, from, from + part.size()));
      from += part.size();
    }
    if (transposes() && layout.labelColumn(options) >= 0) {
      rowLabels.add(Messages.name(row.label));
    }
    stored++;
  }

  private FileContents contents(RowMarks marks) {
    Map<ColumnRole, ColumnGroup> groups = new HashMap<>();
    Map<Integer, String> units = new HashMap<>();
    int from = 0;
    for (Part part : parts) {
      Map<Integer, List<String>> levels = new HashMap<>();
      for (int k = 0; k < part.size(); k++) {
        CellReader.Field field = reader.fields[from++];
        units.put(field.column, Objects.requireNonNullElse(field.unit, ""));
        if (field.words != null) {
          levels.put(k, field.words.words());
        }
      }
      groups.put(part.role(), selection.group(part.role(), part.rows().build(), levels));
    }
    TableSchema schema =
        selection.schema(units, j -> new SampleColumn(layout.headings(), j).cells().toList());
    return new FileContents(source.name(), groups, true, marks, source.notes(), schema);
  }

  private FileContents transposed() {
    LocalMatrix matrix = Matrices.transpose(parts.get(0).rows().build());
    FileColumns turned = FileColumns.ofNumbers(rowLabels, matrix.columns());
    for (int[] used : new ColumnSelection(source, options, turned).roles().values()) {
      for (int row : used) {
        if (faults.containsKey(row)) {
          throw faults.get(row).get();
        }
      }
    }
    return FileContents.select(source, matrix, rowLabels, options, true);
  }
}
