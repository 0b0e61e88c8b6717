package io.github.hessketch.data.internal.table;

import io.github.hessketch.data.internal.Messages;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A header of one or more rows: where it ends, and the names and the index that it gives. */
final class TableHeader {
  final List<String> names;
  final BitSet index;

  private final TableSample table;
  private final int top;

  /** The first row of data. */
  int start;

  /**
   * Takes the names from row {@code header}, and looks for more of the header from {@code below}
   * on.
   */
  TableHeader(TableSample table, int top, int header, int below) {
    this.table = table;
    this.top = top;
    SampleRow row = TableIndex.aligned(table, table.row(header));
    if (!table.fits(row)) {
      throw table.misfit(row);
    }
    index = TableIndex.indexOf(table, row);
    start = Math.max(below, top + table.options.style().headerRows());
    while (table.options.style().headerRows() != 1
        && !table.from(start + 1).isEmpty()
        && continuesHeader(row)) {
      start++;
    }
    // A name that is missing or comes twice takes in the header's other rows, if that helps.
    List<SampleRow> levels =
        table.rows.stream()
            .limit(start)
            .skip(top)
            .filter(level -> level.size() == table.width)
            .toList();
    List<String> joined =
        IntStream.range(0, table.width)
            .mapToObj(j -> new SampleColumn(levels, j).cells().collect(Collectors.joining(" ")))
            .toList();
    Set<String> unclear = repeated(row.cells());
    Set<String> stillUnclear = repeated(joined);
    names =
        IntStream.range(0, table.width)
            .mapToObj(
                j ->
                    (row.cell(j).isEmpty() || unclear.contains(row.cell(j)))
                            && !stillUnclear.contains(joined.get(j))
                        ? joined.get(j)
                        : row.cell(j))
            .map(Messages::name)
            .toList();
  }

  static Set<String> repeated(List<String> names) {
    Set<String> seen = new HashSet<>();
    return names.stream().filter(name -> !seen.add(name)).collect(Collectors.toSet());
  }

  /**
   * pandas leaves the index empty in a header's lower rows, or puts the index's names in a row of
   * their own. Other rows that look like names may also be data.
   */
  private boolean continuesHeader(SampleRow names) {
    SampleRow row = table.row(start);
    if ((row.count(index, CellKind.EMPTY) == index.cardinality()
            && table.row(table.rows.size() - 1).count(index, CellKind.EMPTY) < index.cardinality())
        || (start > top + 1 && namesTheIndex(row))) {
      return true;
    }
    if (table.options.style().headerRows() > 0) {
      return false;
    }
    NumberRow numbers = table.numbersAt(start, index);
    boolean likely = numbers.isYearsOrAxis() || numbers.completes(names);
    boolean pivot = namesTheIndex(table.row(start + 1)) && numbers.isWhole();
    if (likely != pivot && (likely || names.cell(0).isEmpty())) {
      throw table.source.error(
          row.line(),
          "these numbers may be a row of the header or data; pass --header-rows "
              + (start - top + 1)
              + " or --header-rows "
              + (start - top));
    }
    return likely;
  }

  private boolean namesTheIndex(SampleRow row) {
    int filled = row.filledSize();
    return row.count(CellKind.TEXT) == filled
        && filled < table.width
        && table.numeric.stream().allMatch(j -> j >= filled || index.get(j))
        && !row.isComment();
  }
}
