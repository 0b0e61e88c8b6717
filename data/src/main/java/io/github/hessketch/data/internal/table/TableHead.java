package io.github.hessketch.data.internal.table;

import io.github.hessketch.data.internal.InputFile;
import io.github.hessketch.data.internal.Messages;
import io.github.hessketch.data.internal.ReadSettings;
import io.github.hessketch.linalg.InvalidInputException;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds a table's header, and the row after its titles, comments and units. */
final class TableHead {
  private final InputFile source;
  private final Dialect dialect;
  private final List<SampleRow> rows;
  private final int width;
  private final BitSet numeric;

  /** The first row with a value in every column of numbers, or else the last row. */
  private final int complete;

  private List<String> names = List.of();
  private int start;

  TableHead(
      InputFile source,
      Dialect dialect,
      List<SampleRow> rows,
      int width,
      BitSet numeric,
      @Nullable Boolean stated) {
    this.source = source;
    this.dialect = dialect;
    this.rows = rows;
    this.width = width;
    this.numeric = numeric;
    complete =
        IntStream.range(0, rows.size())
            .filter(i -> isComplete(rows.get(i)))
            .findFirst()
            .orElse(rows.size() - 1);
    int header = Objects.equals(stated, false) ? -1 : textHeader(stated != null);
    if (header < 0) {
      start = afterTitles(stated);
      if (stated == null ? isNumericHeader(start) : stated) {
        header = start++;
      }
    }
    if (header >= 0) {
      name(rows.get(header));
    }
    if (start == rows.size()) {
      throw source.error("there are no rows below the header");
    }
    noteSkipped(header);
  }

  /** The column names, or none. */
  List<String> names() {
    return names;
  }

  /** The index of the first row of data. */
  int start() {
    return start;
  }

  private boolean fits(SampleRow row) {
    return row.filledSize() <= width && row.size() >= numeric.length();
  }

  private boolean isComplete(SampleRow row) {
    return !row.isComment()
        && fits(row)
        && row.count(SampleRow.Kind.TEXT, numeric) + row.count(SampleRow.Kind.EMPTY, numeric) == 0;
  }

  /** The row lined up with the columns. */
  private SampleRow aligned(SampleRow row) {
    SampleRow first = rows.get(complete);
    boolean rowsHaveNames = first.firstIsQuoted() || first.kind(0) == SampleRow.Kind.TEXT;
    return row.size() == width - 1
            && row.firstIsQuoted()
            && rowsHaveNames
            && first.filledSize() == width
        ? row.shifted()
        : row;
  }

  private boolean isHeader(SampleRow unaligned) {
    SampleRow row = aligned(unaligned);
    int named =
        row.count(SampleRow.Kind.TEXT, numeric) + row.count(SampleRow.Kind.QUANTITY, numeric);
    // Two columns may be an index without a name and one with; a padded title looks the reverse.
    int unnamedIndex = numeric.get(0) && row.cell(0).isEmpty() ? 1 : 0;
    return fits(row)
        && row.count(SampleRow.Kind.NUMBER, numeric) == 0
        && named > 0
        && 2 * named > numeric.cardinality() - unnamedIndex;
  }

  /** Of the rows of text just above the data, the header is the one with most different names. */
  private int textHeader(boolean stated) {
    int last = complete - 1;
    while (last >= 0 && !isHeader(rows.get(last))) {
      last--;
    }
    if (last < 0) {
      return -1;
    }
    int best = last;
    for (int i = last; i > 0 && !rows.get(i).afterGap() && isHeader(rows.get(i - 1)); i--) {
      if (rows.get(i - 1).isComment() && !rows.get(i - 1).cell(0).isEmpty()) {
        break;
      }
      best = distinctNames(i - 1) >= distinctNames(best) ? i - 1 : best;
      if (numeric.cardinality() == 1 && !rows.get(last).isComment() && !stated) {
        throw source.error(
            rows.get(last).line(),
            Messages.quote(rows.get(last).cell(numeric.nextSetBit(0)))
                + " is not a number; if it is the column's name, pass --skip-lines "
                + (rows.get(last).line() - 1));
      }
    }
    start = last + 1;
    while (start < complete && (rows.get(start).isComment() || isUnits(rows.get(start)))) {
      start++;
    }
    return best;
  }

  private long distinctNames(int row) {
    return rows.get(row).cells().stream().filter(cell -> !cell.isEmpty()).distinct().count();
  }

  private boolean isUnits(SampleRow row) {
    return !row.hasNumbers() && row.count(SampleRow.Kind.TEXT, numeric) > 0;
  }

  /** A title has text, and either no numbers or an empty row between it and the data. */
  private int afterTitles(@Nullable Boolean stated) {
    int gap = complete;
    while (gap > 0 && !rows.get(gap).afterGap()) {
      gap--;
    }
    int first = 0;
    while (first < complete && isTitle(rows.get(first), first < gap)) {
      first++;
    }
    if (first > 0 && !rows.get(first).afterGap()) {
      SampleRow above = rows.get(first - 1);
      boolean spaces = dialect.delimiter() == ReadSettings.SPACES;
      boolean meantAsHeader =
          stated == null ? above.count(SampleRow.Kind.TEXT) > 1 && !spaces : stated;
      if (!above.isComment() && meantAsHeader) {
        if (fits(above) && stated != null) {
          return first - 1;
        }
        throw misfit(above);
      }
    }
    return first;
  }

  private boolean isTitle(SampleRow row, boolean aboveGap) {
    boolean hasValues = row.hasNumbers() || row.count(SampleRow.Kind.MISSING, numeric) > 0;
    boolean hasText = row.count(SampleRow.Kind.TEXT) > 0;
    return row.isComment() || (hasText && (aboveGap || (!hasValues && !isHeader(row))));
  }

  private InvalidInputException misfit(SampleRow row) {
    return source.error(
        row.line(),
        "the header has "
            + Messages.count(row.count(SampleRow.Kind.TEXT), "name")
            + " but the rows have "
            + Messages.count(width, "cell")
            + "; check --delimiter, or if this line is a title, pass --skip-lines "
            + row.line());
  }

  /**
   * Columns called 0, 1, 2 or 2001, 2002, 2003 look like data. Only pandas' own form is certain.
   */
  private boolean isNumericHeader(int index) {
    if (index + 1 >= rows.size()) {
      return false;
    }
    SampleRow row = rows.get(index);
    SampleRow next = rows.get(index + 1);
    BitSet columns = (BitSet) numeric.clone();
    if (width > 1 && row.cell(0).isEmpty() && next.cell(0).equals("0")) {
      columns.clear(0);
      return countsFrom(row, columns) == 0;
    }
    int first = countsFrom(row, columns);
    int count = columns.cardinality();
    boolean fractionsFollow = columns.stream().allMatch(j -> next.cell(j).contains("."));
    boolean likely =
        (first == 0 && count >= (fractionsFollow ? 2 : 3))
            || (first == 1 && count >= 5)
            || (first >= 1800 && first <= 2200 && count >= (fractionsFollow ? 2 : 3));
    if (likely && countsFrom(next, columns) < 0) {
      throw source.error(
          row.line(),
          "the numbers "
              + first
              + ", "
              + (first + 1)
              + ", ... may be column names or data; pass --header or --no-header");
    }
    List<SampleRow> table = rows.subList(index, rows.size());
    if (hasEmptyCorner(table) || AxisRow.isFirstOf(table, numeric)) {
      throw source.error(
          row.line(), "these numbers may be column names or data; pass --header or --no-header");
    }
    return false;
  }

  /** A pivot table leaves the corner above its labels empty. */
  private static boolean hasEmptyCorner(List<SampleRow> table) {
    return table.get(0).cell(0).isEmpty()
        && table.stream().skip(1).allMatch(row -> row.kind(0) == SampleRow.Kind.TEXT);
  }

  /** The first of the row's cells if they are consecutive integers, else -1. */
  private static int countsFrom(SampleRow row, BitSet columns) {
    String text = row.cell(Math.max(0, columns.nextSetBit(0)));
    if (!text.matches("\\d{1,8}")) {
      return -1;
    }
    int first = Integer.parseInt(text);
    int[] indices = columns.stream().toArray();
    return IntStream.range(0, indices.length)
            .allMatch(k -> row.cell(indices[k]).equals(Integer.toString(first + k)))
        ? first
        : -1;
  }

  private void name(SampleRow unaligned) {
    SampleRow row = aligned(unaligned);
    if (!fits(row)) {
      throw misfit(row);
    }
    names =
        IntStream.range(0, width)
            .mapToObj(j -> Messages.printable(row.cell(j).replace("\"\"", "\"")).strip())
            .toList();
  }

  private void noteSkipped(int header) {
    List<String> skipped =
        IntStream.range(0, start)
            .filter(i -> i != header && !rows.get(i).isComment())
            .mapToObj(rows::get)
            .map(
                row ->
                    row.line() + " (" + Messages.quote(String.join(" ", row.cells()).strip()) + ")")
            .toList();
    if (!skipped.isEmpty()) {
      source.note(
          "skipped the text above the data on line"
              + (skipped.size() == 1 ? " " : "s ")
              + Messages.list(skipped));
    }
  }
}
