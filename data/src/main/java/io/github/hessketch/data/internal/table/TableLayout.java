package io.github.hessketch.data.internal.table;

import io.github.hessketch.data.internal.FileColumns;
import io.github.hessketch.data.internal.InputFile;
import io.github.hessketch.data.internal.Messages;
import io.github.hessketch.data.internal.ReadSettings;
import io.github.hessketch.data.internal.text.LenientNumbers;
import io.github.hessketch.data.internal.text.TextFile;
import java.io.IOException;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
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
    InputFile source = text.source();
    List<SampleRow> rows = SampleRow.read(text, dialect);
    boolean words = options.request().takesWords();
    List<SampleRow> body =
        commonestWidth(
            rows.stream().filter(row -> !row.isComment() && (words || row.hasNumbers())).toList());
    if (body.isEmpty()) {
      throw source.error(
          rows.isEmpty()
              ? "the file has no rows"
              : "there are no numbers in its first "
                  + Messages.count(rows.size(), "row")
                  + "; check --delimiter, --skip-lines and --format, or read words with --categorical");
    }
    int width = body.get(0).size();
    // The later rows are clear of titles and headers, so they show which columns hold numbers.
    BitSet numeric =
        where(
            body.subList(body.size() / 2, body.size()),
            width,
            column -> column.isNumeric() && !(words && column.count(CellKind.TEXT) > 0));
    TableHead head = new TableHead(source, options, dialect, rows, width, numeric);
    List<SampleRow> data =
        Stream.concat(Stream.of(rows.get(head.start)), head.from(head.start + 1).stream()).toList();
    List<String> names = head.names;
    // Separators at the ends of lines leave columns with neither a name nor values.
    BitSet blank =
        where(
            data,
            width,
            column ->
                column.count(CellKind.EMPTY) == data.size()
                    && (names.isEmpty() || names.get(column.index()).isEmpty()));
    width = Math.max(1, blank.previousClearBit(width - 1) + 1);
    SampleColumn first = new SampleColumn(data, 0);
    // R quotes its rows' numbers, and no others.
    if (names.isEmpty()
        && first.isWhole()
        && first.isDistinct()
        && data.stream().allMatch(row -> row.firstIsQuoted() && row.hasBareCell())) {
      head.index.set(0);
    }
    BitSet empty =
        where(
            data,
            width,
            column ->
                options.transpose()
                    ? blank.get(column.index())
                    : column.count(CellKind.EMPTY) + column.count(CellKind.MISSING) == data.size());
    FileColumns columns =
        new FileColumns(
            width,
            names.isEmpty() ? names : names.subList(0, width),
            where(data, width, SampleColumn::isText),
            head.index,
            empty);
    TableLayout layout = new TableLayout(columns, data);
    layout.confirmEmpty(text, dialect);
    return layout;
  }

  long firstLine() {
    return sample.get(0).line();
  }

  /** The rows that have the width in which most numbers are found. */
  private static List<SampleRow> commonestWidth(List<SampleRow> rows) {
    Map<Integer, Integer> votes = new TreeMap<>();
    rows.forEach(
        row ->
            votes.merge(
                row.size(),
                row.count(CellKind.NUMBER) + (row.hasNumbers() ? 1 : row.filledSize()),
                Integer::sum));
    int width = votes.keySet().stream().max(Comparator.comparing(votes::get)).orElse(0);
    return rows.stream().filter(row -> row.size() == width).toList();
  }

  private static BitSet where(List<SampleRow> rows, int width, Predicate<SampleColumn> test) {
    BitSet columns = new BitSet();
    IntStream.range(0, width).forEach(j -> columns.set(j, test.test(new SampleColumn(rows, j))));
    return columns;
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
