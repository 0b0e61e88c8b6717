package io.github.hessketch.data.internal.layout;

import io.github.hessketch.data.internal.InputFile;
import io.github.hessketch.data.internal.Messages;
import io.github.hessketch.data.internal.ReadSettings;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds a table's header, and the row after its titles, comments and units. */
final class TableHead {
  private final TableSample table;

  /** The first row of the header. */
  private int top;

  /** The first row of data. */
  int start;

  final @Nullable TableHeader header;

  /** The row of names, and those between it and the data. */
  final List<SampleRow> headings;

  TableHead(TableSample table) {
    this.table = table;
    int names =
        table.numeric.isEmpty() ? headerOfWords(table.first(table::isWide)) : headerAboveNumbers();
    header = names < 0 ? null : new TableHeader(table, top, names, start);
    start = header == null ? start : header.start;
    if (start >= table.rows.size()) {
      throw table.source.error("there are no rows below the header");
    }
    headings =
        IntStream.range(names < 0 ? start : names, start)
            .filter(i -> i == names || !table.row(i).isComment())
            .mapToObj(i -> TableIndex.aligned(table, table.row(i)))
            .toList();
    noteSkipped(
        table.source,
        IntStream.range(0, start)
            .filter(
                i ->
                    i != names
                        && (!table.row(i).isComment()
                            || (names >= 0 && i > names && table.row(i).hasNumbers())))
            .mapToObj(i -> table.row(i).describe())
            .toList());
  }

  static void noteSkipped(InputFile source, List<String> rows) {
    if (!rows.isEmpty()) {
      source.note("skipped the text above the data on " + Messages.listed("line", rows));
    }
  }

  /** The row of names, or -1. */
  private int headerAboveNumbers() {
    int names = Objects.equals(table.stated, false) ? -1 : headerOfText();
    if (names >= 0) {
      return names;
    }
    start = afterTitles();
    top = start;
    return (table.stated == null ? isHeaderOfNumbers() : table.stated) ? start++ : -1;
  }

  /**
   * A header has names and no numbers above the columns of numbers, or a name that is asked for.
   */
  private boolean isHeader(int at) {
    SampleRow row = TableIndex.aligned(table, table.row(at));
    BitSet needed = (BitSet) table.numeric.clone();
    needed.andNot(TableIndex.indexOf(table, row));
    // Words beside an index name their columns, unless a row above has named them all.
    boolean named =
        needed.isEmpty()
            ? row.count(CellKind.TEXT) > 0
                && table.rows.stream().limit(at).noneMatch(table::namesEveryColumn)
            : 2 * row.count(needed, CellKind.TEXT, CellKind.AMOUNT) > needed.cardinality();
    boolean asked = 2 * row.distinctCells() > table.width && table.isAskedFor(row);
    return table.fits(row) && (asked || (named && row.count(table.numeric, CellKind.NUMBER) == 0));
  }

  /** Of the rows of text just above the data, the header is the one with most different names. */
  private int headerOfText() {
    int last = table.complete - 1;
    while (last >= 0 && !isHeader(last)) {
      last--;
    }
    int best = last;
    for (top = last; top > 0 && !table.row(top).afterGap() && isHeader(top - 1); top--) {
      if (table.row(top - 1).isComment() && !table.row(top - 1).cell(0).isEmpty()) {
        break;
      }
      best = table.row(top - 1).distinctCells() >= table.row(best).distinctCells() ? top - 1 : best;
      if (table.numeric.cardinality() == 1
          && !table.row(last).isComment()
          && table.stated == null) {
        throw table.source.error(
            table.row(last).line(),
            Messages.quote(table.row(last).cell(table.numeric.nextSetBit(0)))
                + " is not a number; if it is the column's name, pass --skip-lines "
                + (table.row(last).line() - 1));
      }
    }
    start = last + 1;
    while (start < table.complete && (table.row(start).isComment() || isUnits(table.row(start)))) {
      start++;
    }
    return best;
  }

  private boolean isUnits(SampleRow row) {
    return !row.hasNumbers() && row.count(table.numeric, CellKind.TEXT) > 0;
  }

  /** Among words alone, a header has a name that is asked for, or no word that comes again. */
  private int headerOfWords(int first) {
    int asked = table.first(row -> row.size() >= table.width - 1 && table.isAskedFor(row));
    top = asked < table.rows.size() - 1 ? asked : first;
    SampleRow row = table.row(top);
    boolean names =
        table.stated != null
            ? table.stated
            : asked < table.rows.size() - 1
                || row.cell(0).isEmpty()
                || IntStream.range(0, table.width)
                    .noneMatch(
                        j ->
                            new SampleColumn(table.from(top + 1), j)
                                .cells()
                                .anyMatch(row.cell(j)::equals));
    start = names ? top + 1 : top;
    return names ? top : -1;
  }

  /** A title has text, and either no numbers or an empty row between it and the data. */
  private int afterTitles() {
    int gap = table.complete;
    while (gap > 0 && !table.row(gap).afterGap()) {
      gap--;
    }
    int first = 0;
    while (first < table.complete && isTitle(first, first < gap)) {
      first++;
    }
    if (first > 0 && !table.row(first).afterGap() && !table.row(first - 1).isComment()) {
      SampleRow above = table.row(first - 1);
      if (table.stated == null
          ? above.count(CellKind.TEXT) > 1 && table.delimiter != ReadSettings.SPACES
          : table.stated) {
        if (table.fits(above) && table.stated != null) {
          return first - 1;
        }
        throw table.misfit(above);
      }
    }
    return first;
  }

  private boolean isTitle(int at, boolean aboveGap) {
    SampleRow row = table.row(at);
    boolean hasValues = row.hasNumbers() || row.count(table.numeric, CellKind.MISSING) > 0;
    return row.isComment()
        || (row.count(CellKind.TEXT) > 0 && (aboveGap || (!hasValues && !isHeader(at))));
  }

  /** Only pandas' own form is certain: 0, 1, 2 after an empty cell above an index. */
  private boolean isHeaderOfNumbers() {
    if (table.from(start + 1).isEmpty()) {
      return false;
    }
    SampleColumn first = new SampleColumn(table.from(start + 1), 0);
    boolean corner = table.row(start).cell(0).isEmpty() && (first.isText() || first.isWhole());
    NumberRow row =
        table.numbersAt(start, corner ? TableIndex.indexOf(table, table.row(start)) : new BitSet());
    if (corner
        && row.countsFrom(row.row()) == 0
        && (first.isDistinct()
            || table.row(start + 1).whole(0) == 0
            || table.row(start).cell(1).isEmpty())) {
      return true;
    }
    if ((corner && (first.isText() || first.counts()))
        || row.numbersTheColumns()
        || (table.width > 1 && row.isYearsOrAxis())) {
      throw table.source.error(
          row.row().line(),
          "these numbers may be column names or data; pass --header or --no-header"
              + (isUnits(table.row(start + 1)) ? ", or --header-rows N for several rows" : ""));
    }
    if (table.width > 1 && row.isOnlyCounter() && row.countsFrom(row.row()) == 0) {
      table.source.note(
          "read line " + row.row().line() + " as data; if it numbers the columns, pass --header");
    }
    return false;
  }
}
