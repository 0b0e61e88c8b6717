package io.github.hessketch.data.internal.layout;

import io.github.hessketch.data.internal.ColumnRequest;
import io.github.hessketch.data.internal.ColumnRole;
import io.github.hessketch.data.internal.FileColumns;
import io.github.hessketch.data.internal.ReadSettings;
import io.github.hessketch.data.internal.RowMarks;
import io.github.hessketch.data.internal.text.LenientNumbers;
import io.github.hessketch.data.internal.text.TextFile;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Where a table's data starts, and what its columns are.
 *
 * @param dialect how its lines divide
 * @param columns the columns
 * @param headings the row of names, and the rows of the header below it
 * @param sample the first rows of data
 */
public record TableLayout(
    Dialect dialect, FileColumns columns, List<SampleRow> headings, List<SampleRow> sample) {
  /** The names that people and programs give to a count of the rows. */
  private static final Pattern COUNTER =
      Pattern.compile(
          "(?i)(?:.*[ _.])?(?:u?id|index|idx)|(?:row|obs|observation|record|case|line|serial|seq|s[lr]?)?[ _.]?(?:n[or]\\.?|num|number|#|id)"
              + "|row(?:[ _.]?(?:names?|label))?|obs|observation|record|case|serial|seq");

  public static TableLayout detect(TextFile text, Dialect dialect, ReadSettings options)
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
            empty,
            new BitSet());
    columns.text().or(table.levels);
    TableLayout layout = new TableLayout(dialect, columns, head.headings, data);
    layout.confirmEmpty(text);
    layout.findCounters(options);
    return layout;
  }

  public long firstLine() {
    return sample.get(0).line();
  }

  /** The column that names the rows, or -1. Bounds are named by words rather than by an index. */
  public int labelColumn(ReadSettings options) {
    BitSet labels = (BitSet) columns.text().clone();
    if (options.role() != ColumnRole.BOUNDS || labels.isEmpty()) {
      labels.or(columns.index());
    }
    return (labels.isEmpty() && !options.transpose() ? columns.counters() : labels).nextSetBit(0);
  }

  public RowMarks.FirstRow firstRow(ReadSettings options) {
    if (columns.width() > 1
        || !columns.names().isEmpty()
        || options.style().header() != null
        || !sample.get(0).cell(0).equals("0")) {
      return RowMarks.FirstRow.DATA;
    }
    boolean unlike = new SampleColumn(sample.subList(1, sample.size()), 0).isUnlike(sample.get(0));
    return unlike ? RowMarks.FirstRow.ZERO_UNLIKE_THE_REST : RowMarks.FirstRow.ZERO;
  }

  /** A counter is left out only if the user has not chosen the columns. */
  private void findCounters(ReadSettings options) {
    ColumnRequest request = options.request();
    if (request.model() != null
        || request.lists().containsKey(ColumnRole.FEATURES)
        || sample.size() < 3) {
      return;
    }
    for (int j = 0; j < columns.names().size(); j++) {
      columns
          .counters()
          .set(
              j,
              columns.holdsData(j, false)
                  && COUNTER.matcher(columns.name(j)).matches()
                  && new SampleColumn(sample, j).countsAboveTotals());
    }
  }

  /** A column is empty only if it is so to the end of the file. */
  private void confirmEmpty(TextFile text) throws IOException {
    BitSet empty = columns.empty();
    try (TableText pieces = new TableText(text, dialect)) {
      CellCursor cells = new CellCursor(pieces);
      while (!empty.isEmpty() && cells.next()) {
        for (int j = empty.nextSetBit(0);
            j >= 0 && cells.line() >= firstLine();
            j = empty.nextSetBit(j + 1)) {
          if (!cells.isEmpty(j)
              && !cells.startsWithHash()
              && !LenientNumbers.isMissing(cells.text(j))
              && !dialect.missing().isMissing(cells.text(j))) {
            empty.clear(j);
            columns.text().set(j, CellKind.of(cells.text(j)) == CellKind.TEXT);
          }
        }
      }
    }
    columns.index().andNot(empty);
  }
}
