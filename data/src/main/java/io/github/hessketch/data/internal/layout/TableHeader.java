package io.github.hessketch.data.internal.layout;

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

  /** The cells in the row of names, which may lack a separator that ends every row of data. */
  private final int size;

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
    size = row.size();
    index = TableIndex.indexOf(table, row);
    start = Math.max(below, top + table.options.style().headerRows());
    while (table.options.style().headerRows() != 1
        && !table.from(start + 1).isEmpty()
        && continuesHeader(row)) {
      start++;
    }
    if (start <= table.rows.size() && namesTheIndex(start - 1)) {
      index.set(0, table.row(start - 1).filledSize());
    }
    // A name that is missing or comes twice takes in the header's other rows, if that helps.
    List<String> joined = joined();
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

  /** Each column's cells in the header's rows so far. */
  private List<String> joined() {
    List<SampleRow> levels =
        table.rows.stream()
            .limit(start)
            .skip(top)
            .map(level -> TableIndex.aligned(table, level))
            .filter(level -> level.size() == table.width || level.size() == size)
            .toList();
    return IntStream.range(0, table.width)
        .mapToObj(j -> new SampleColumn(levels, j).cells().collect(Collectors.joining(" ")))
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
        || (start > top + 1 && namesTheIndex(start))) {
      return true;
    }
    if (table.options.style().headerRows() > 0) {
      return false;
    }
    NumberRow numbers = table.numbersAt(start, index);
    List<Integer> twins = numbers.toldApart(joined());
    boolean pivot = namesTheIndex(start + 1);
    if (pivot && (!twins.isEmpty() || row.count(table.numeric, CellKind.TEXT) > 0)) {
      return true;
    }
    boolean likely = numbers.isYearsOrAxis() || numbers.completes(twins);
    String option = "--header-rows " + (start - top + 1);
    if (likely ? !pivot : pivot && numbers.isWhole() && names.cell(0).isEmpty()) {
      throw table.source.error(
          row.line(),
          "these numbers may be a row of the header or data; pass "
              + option
              + " or --header-rows "
              + (start - top));
    }
    if (!likely && (pivot || !twins.isEmpty())) {
      table.source.note(
          "read line " + row.line() + " as data; if it is a row of the header, pass " + option);
    }
    return likely;
  }

  /** Whether a row has only words in its first cells, below two full rows, as in a pivot table. */
  private boolean namesTheIndex(int at) {
    SampleRow row = table.row(at);
    return at >= 2
        && row.size() == table.width
        && row.filledSize() < table.width
        && row.count(CellKind.TEXT) == row.filledSize()
        && !row.isComment()
        && IntStream.of(at - 1, at - 2).allMatch(i -> table.row(i).filledSize() == table.width);
  }
}
