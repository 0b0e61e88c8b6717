package io.github.hessketch.data.internal.table;

import io.github.hessketch.data.internal.InputFile;
import io.github.hessketch.data.internal.Messages;
import io.github.hessketch.data.internal.ReadSettings;
import io.github.hessketch.linalg.InvalidInputException;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds a table's header, and the row after its titles, comments and units. */
final class TableHead {
  /** No name, or one that pandas or R gave to a column that had none. */
  private static final Pattern NO_NAME =
      Pattern.compile("|Unnamed: \\d[\\w.]*|level_\\d|\\.\\.\\.\\d");

  private final InputFile source;
  private final ReadSettings options;
  private final List<SampleRow> rows;
  private final char delimiter;
  private final int width;
  private final BitSet numeric;
  private final @Nullable Boolean stated;

  /** The first row with a value in every column of numbers, or else the last row. */
  private final int complete;

  /** The header is the rows from {@code top} up to {@code start}; this one has its names, or -1. */
  private int header;

  private int top;

  /** The first row of data. */
  int start;

  List<String> names = List.of();
  BitSet index = new BitSet();

  TableHead(
      InputFile source,
      ReadSettings options,
      Dialect dialect,
      List<SampleRow> rows,
      int width,
      BitSet numeric) {
    this.source = source;
    this.options = options;
    this.rows = rows;
    delimiter = dialect.delimiter();
    this.width = width;
    this.numeric = numeric;
    stated = options.style().header();
    int first =
        first(
            row ->
                !row.isComment()
                    && row.size() >= width - 1
                    && row.filledSize() >= Math.min(2, width - 1));
    boolean wordsOnly =
        numeric.isEmpty()
            || (numeric.length() == 1
                && options.request().takesWords()
                && rows.get(first).hasNoCorner(width));
    complete = wordsOnly ? Math.min(first + 1, rows.size() - 1) : first(this::isComplete);
    header = wordsOnly ? headerOfWords(first) : Objects.equals(stated, false) ? -1 : headerOfText();
    if (header < 0 && !wordsOnly) {
      start = afterTitles();
      top = start;
      header = (stated == null ? isHeaderOfNumbers() : stated) ? start++ : -1;
    }
    if (header >= 0) {
      name();
    }
    if (start >= rows.size()) {
      throw source.error("there are no rows below the header");
    }
    List<String> skipped =
        IntStream.range(0, start)
            .filter(i -> i != header && !rows.get(i).isComment())
            .mapToObj(
                i ->
                    rows.get(i).line()
                        + " ("
                        + Messages.quote(String.join(" ", rows.get(i).cells()).strip())
                        + ")")
            .toList();
    if (!skipped.isEmpty()) {
      source.note("skipped the text above the data on " + Messages.listed("line", skipped));
    }
  }

  private int first(Predicate<SampleRow> test) {
    return IntStream.range(0, rows.size())
        .filter(i -> test.test(rows.get(i)))
        .findFirst()
        .orElse(rows.size() - 1);
  }

  /** The rows of data from this one on. */
  List<SampleRow> from(int row) {
    return rows.stream()
        .skip(row)
        .filter(data -> !data.isComment() || data.size() == width)
        .toList();
  }

  private boolean fits(SampleRow row) {
    return row.filledSize() <= width && row.size() >= numeric.length();
  }

  private boolean isComplete(SampleRow row) {
    return !row.isComment() && fits(row) && row.count(numeric, CellKind.TEXT, CellKind.EMPTY) == 0;
  }

  /** The row lined up with the columns: R's header has no cell above the rows' names. */
  private SampleRow aligned(SampleRow row) {
    SampleRow first = rows.get(complete);
    if (row.size() != width - 1
        || row.isComment()
        || first.filledSize() != width
        || first.isComment()) {
      return row;
    }
    SampleColumn column = new SampleColumn(from(complete), 0);
    boolean names = first.firstIsQuoted() || first.kind(0) == CellKind.TEXT;
    // A title may have as many words, and a decimal comma makes one cell more.
    boolean sure =
        stated != null
            || options.request().asksForAnyOf(row.cells())
            || (delimiter != ',' && row.size() > (delimiter == ReadSettings.SPACES ? 2 : 1));
    boolean numbers = column.counts() || (column.isWhole() && sure);
    return (names && row.firstIsQuoted()) || ((names || numbers) && column.isDistinct())
        ? row.shifted()
        : row;
  }

  /**
   * A header's index: the columns without a name before the first named one of numbers. Only the
   * very first may hold fractions.
   */
  private BitSet indexOf(SampleRow row) {
    BitSet columns = new BitSet();
    for (int j = 0; j < width - 1 && (j == 0 || !numeric.get(j - 1) || columns.get(j - 1)); j++) {
      boolean labels = j == 0 || !numeric.get(j) || rows.get(rows.size() - 1).whole(j) >= 0;
      // R calls an index X when it reads one. So may a user, but hardly one of several that counts.
      boolean reread =
          j > 0
              && row.cell(j).matches("X(\\.\\d)?")
              && numeric.get(j, width).cardinality() > 2
              && new SampleColumn(from(complete), j).counts();
      columns.set(j, reread || (labels && NO_NAME.matcher(row.cell(j)).matches()));
    }
    return columns;
  }

  /** A header has no numbers above the columns of numbers, and names for most of them. */
  private boolean isHeader(SampleRow unaligned) {
    SampleRow row = aligned(unaligned);
    BitSet needed = (BitSet) numeric.clone();
    needed.andNot(indexOf(row));
    return fits(row)
        && row.count(numeric, CellKind.NUMBER) == 0
        && 2 * row.count(needed, CellKind.TEXT, CellKind.AMOUNT) > needed.cardinality();
  }

  /** Of the rows of text just above the data, the header is the one with most different names. */
  private int headerOfText() {
    int last = complete - 1;
    while (last >= 0 && !isHeader(rows.get(last))) {
      last--;
    }
    int best = last;
    for (top = last; top > 0 && !rows.get(top).afterGap() && isHeader(rows.get(top - 1)); top--) {
      if (rows.get(top - 1).isComment() && !rows.get(top - 1).cell(0).isEmpty()) {
        break;
      }
      best = rows.get(top - 1).distinctCells() >= rows.get(best).distinctCells() ? top - 1 : best;
      if (numeric.cardinality() == 1 && !rows.get(last).isComment() && stated == null) {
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

  private boolean isUnits(SampleRow row) {
    return !row.hasNumbers() && row.count(numeric, CellKind.TEXT) > 0;
  }

  /** Among words alone, a header has a name that is asked for, or no word that comes again. */
  private int headerOfWords(int first) {
    int asked =
        first(row -> row.size() >= width - 1 && options.request().asksForAnyOf(row.cells()));
    top = asked < rows.size() - 1 ? asked : first;
    SampleRow row = rows.get(top);
    boolean names =
        stated != null
            ? stated
            : asked < rows.size() - 1
                || row.hasNoCorner(width)
                || IntStream.range(0, width)
                    .noneMatch(
                        j ->
                            new SampleColumn(from(top + 1), j)
                                .cells()
                                .anyMatch(row.cell(j)::equals));
    start = names ? top + 1 : top;
    return names ? top : -1;
  }

  /** A title has text, and either no numbers or an empty row between it and the data. */
  private int afterTitles() {
    int gap = complete;
    while (gap > 0 && !rows.get(gap).afterGap()) {
      gap--;
    }
    int first = 0;
    while (first < complete && isTitle(rows.get(first), first < gap)) {
      first++;
    }
    if (first > 0 && !rows.get(first).afterGap() && !rows.get(first - 1).isComment()) {
      SampleRow above = rows.get(first - 1);
      if (stated == null
          ? above.count(CellKind.TEXT) > 1 && delimiter != ReadSettings.SPACES
          : stated) {
        if (fits(above) && stated != null) {
          return first - 1;
        }
        throw misfit(above);
      }
    }
    return first;
  }

  private boolean isTitle(SampleRow row, boolean aboveGap) {
    boolean hasValues = row.hasNumbers() || row.count(numeric, CellKind.MISSING) > 0;
    return row.isComment()
        || (row.count(CellKind.TEXT) > 0 && (aboveGap || (!hasValues && !isHeader(row))));
  }

  private InvalidInputException misfit(SampleRow row) {
    return source.error(
        row.line(),
        "the header has "
            + Messages.count(row.count(CellKind.TEXT), "name")
            + " but the rows have "
            + Messages.count(width, "cell")
            + "; check --delimiter, or if this line is a title, pass --skip-lines "
            + row.line()
            + (fits(row)
                ? "; if it is the first of two rows of names, --header-rows 2"
                : row.size() == width - 1 ? "; if the rows start with their names, --header" : ""));
  }

  private NumberRow numbersAt(int row, BitSet index) {
    return new NumberRow(
        rows.get(row), from(row + 1), numeric.stream().filter(j -> !index.get(j)).boxed().toList());
  }

  /** Only pandas' own form is certain: 0, 1, 2 after an empty cell above an index. */
  private boolean isHeaderOfNumbers() {
    if (from(start + 1).isEmpty()) {
      return false;
    }
    SampleColumn first = new SampleColumn(from(start + 1), 0);
    boolean corner = rows.get(start).cell(0).isEmpty() && (first.isText() || first.isWhole());
    NumberRow row = numbersAt(start, corner ? indexOf(rows.get(start)) : new BitSet());
    if (corner
        && row.countsFrom(row.row()) == 0
        && (first.isDistinct()
            || rows.get(start + 1).whole(0) == 0
            || rows.get(start).cell(1).isEmpty())) {
      return true;
    }
    if ((corner && (first.isText() || first.counts()))
        || row.numbersTheColumns()
        || (width > 1 && row.isYearsOrAxis())) {
      throw source.error(
          row.row().line(),
          "these numbers may be column names or data; pass --header or --no-header");
    }
    return false;
  }

  /** Takes the names, and the rows of the header that lie below them. */
  private void name() {
    SampleRow row = aligned(rows.get(header));
    if (!fits(row)) {
      throw misfit(row);
    }
    index = indexOf(row);
    start = Math.max(start, top + options.style().headerRows());
    while (options.style().headerRows() != 1
        && !from(start + 1).isEmpty()
        && continuesHeader(row)) {
      start++;
    }
    // A name that is missing or comes twice is completed from the header's other rows.
    Map<String, Long> uses =
        row.cells().stream().collect(Collectors.groupingBy(cell -> cell, Collectors.counting()));
    List<SampleRow> levels =
        rows.subList(top, Math.min(start, rows.size())).stream()
            .filter(level -> level.size() == width && !level.isComment())
            .toList();
    names =
        IntStream.range(0, width)
            .mapToObj(
                j ->
                    levels.size() < 2
                            || (!row.cell(j).isEmpty() && uses.getOrDefault(row.cell(j), 0L) == 1)
                        ? row.cell(j)
                        : new SampleColumn(levels, j).cells().collect(Collectors.joining(" ")))
            .map(Messages::name)
            .toList();
  }

  /**
   * pandas leaves the index empty in a header's lower rows, or puts the index's names in a row of
   * their own. Other rows that look like names may also be data.
   */
  private boolean continuesHeader(SampleRow names) {
    SampleRow row = rows.get(start);
    if ((row.count(index, CellKind.EMPTY) == index.cardinality()
            && rows.get(rows.size() - 1).count(index, CellKind.EMPTY) < index.cardinality())
        || (start > top + 1 && namesTheIndex(row))) {
      return true;
    }
    if (options.style().headerRows() > 0) {
      return false;
    }
    NumberRow numbers = numbersAt(start, index);
    boolean likely = numbers.isYearsOrAxis() || numbers.completes(names);
    boolean pivot = namesTheIndex(rows.get(start + 1)) && numbers.isWhole();
    if (likely != pivot && (likely || names.cell(0).isEmpty())) {
      throw source.error(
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
        && filled < width
        && numeric.stream().allMatch(j -> j >= filled || index.get(j))
        && !row.isComment();
  }
}
