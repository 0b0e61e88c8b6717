package io.github.hessketch.data.internal.table;

import io.github.hessketch.data.internal.FileColumns;
import io.github.hessketch.data.internal.ReadSettings;
import io.github.hessketch.data.internal.text.LenientNumbers;
import io.github.hessketch.data.internal.text.TextFile;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;

/**
 * Where a table's data starts, and what its columns are.
 *
 * @param columns the columns
 * @param sample the first rows of data
 */
record TableLayout(FileColumns columns, List<SampleRow> sample) {
  static TableLayout detect(TextFile text, Dialect dialect, ReadSettings options)
      throws IOException {
    TableSample table = new TableSample(text, dialect, options);
    TableHead head = new TableHead(table);
    List<SampleRow> data =
        Stream.concat(Stream.of(table.row(head.start)), table.from(head.start + 1).stream())
            .toList();
    List<String> names = head.header == null ? List.of() : head.header.names;
    // Separators at the ends of lines leave columns with neither a name nor values.
    BitSet blank =
        table.where(
            data,
            column ->
                column.count(CellKind.EMPTY) == data.size()
                    && (names.isEmpty() || names.get(column.index()).isEmpty()));
    int width = Math.max(1, blank.previousClearBit(table.width - 1) + 1);
    BitSet empty =
        table.where(
            data,
            column ->
                options.transpose()
                    ? blank.get(column.index())
                    : column.count(CellKind.EMPTY) + column.count(CellKind.MISSING) == data.size());
    empty.clear(width, table.width);
    FileColumns columns =
        new FileColumns(
            width,
            names.isEmpty() ? names : names.subList(0, width),
            table.where(data, SampleColumn::isText),
            head.header == null ? TableIndex.withoutHeader(data) : head.header.index,
            empty);
    TableLayout layout = new TableLayout(columns, data);
    layout.confirmEmpty(text, dialect);
    return layout;
  }

  long firstLine() {
    return sample.get(0).line();
  }

  /** A column is empty only if it is so to the end of the file. */
  private void confirmEmpty(TextFile text, Dialect dialect) throws IOException {
    BitSet empty = columns.empty();
    try (CellCursor cells = new CellCursor(text, dialect)) {
      while (!empty.isEmpty() && cells.next()) {
        for (int j = empty.nextSetBit(0);
            j >= 0 && cells.line() >= firstLine();
            j = empty.nextSetBit(j + 1)) {
          if (!cells.isEmpty(j)
              && !cells.startsWithHash()
              && !LenientNumbers.isMissing(cells.text(j))) {
            empty.clear(j);
            columns.text().set(j, CellKind.of(cells.text(j)) == CellKind.TEXT);
          }
        }
      }
    }
    columns.index().andNot(empty);
  }
}
