package io.github.hessketch.data.internal.layout;

import io.github.hessketch.data.internal.ColumnSelection;
import io.github.hessketch.data.internal.InputFile;
import io.github.hessketch.data.internal.Messages;
import io.github.hessketch.data.internal.ReadSettings;
import io.github.hessketch.data.internal.text.TextFile;
import io.github.hessketch.linalg.InvalidInputException;
import java.io.IOException;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A table's first rows, with the width and the columns of numbers that most of them show. */
final class TableSample {
  final InputFile source;
  final ReadSettings options;
  final @Nullable Boolean stated;
  final char delimiter;
  final List<SampleRow> rows;
  final int width;
  final BitSet numeric;

  /** The columns that are named as categorical and have words, whatever else they hold. */
  final BitSet levels;

  private final @Nullable SampleRow known;

  /** The first row with a value in every column of numbers, or else the last row. */
  final int complete;

  TableSample(TextFile text, Dialect dialect, ReadSettings options) throws IOException {
    this.options = options;
    source = text.source();
    stated = options.style().header();
    delimiter = dialect.delimiter();
    known = dialect.known();
    BitSet categorical =
        known == null
            ? new BitSet()
            : ColumnSelection.categorical(source, options.request(), known.cells());
    rows = SampleRow.read(text, dialect, categorical.get(0));
    boolean words = options.request().takesWords();
    List<SampleRow> candidates =
        rows.stream().filter(row -> !row.isComment() && (words || row.hasNumbers())).toList();
    if (candidates.isEmpty()) {
      throw source.error(
          rows.isEmpty()
              ? "the file has no rows"
              : "there are no numbers in its first "
                  + Messages.count(rows.size(), "row")
                  + "; check --delimiter, --skip-lines and --format, or read words with --categorical");
    }
    // The width is the one in which most numbers are found or, in rows without any, most words.
    Map<Integer, Integer> votes = new TreeMap<>();
    for (SampleRow row : candidates) {
      votes.merge(
          row.size(),
          row.hasNumbers() ? row.count(CellKind.NUMBER) + 1 : row.filledSize(),
          Integer::sum);
    }
    width = Collections.max(votes.keySet(), Comparator.comparing(votes::get));
    List<SampleRow> body = candidates.stream().filter(row -> row.size() == width).toList();
    // The later rows are clear of titles and headers, so they show which columns hold numbers.
    numeric =
        where(
            body.subList(body.size() / 2, body.size()),
            column ->
                words
                    ? column.isNumeric() && column.count(CellKind.TEXT) == 0
                    : column.isNumeric());
    // Without a known header, options can have given only the columns' numbers.
    BitSet named =
        known != null
            ? categorical
            : ColumnSelection.categorical(
                source, options.request(), Collections.nCopies(width, ""));
    long top = known != null ? known.line() : body.get(0).line();
    List<SampleRow> below = body.stream().filter(row -> row.line() > top).toList();
    int shift =
        known != null && below.stream().anyMatch(row -> row.filledSize() > known.size()) ? 1 : 0;
    levels =
        where(
            below,
            column ->
                column.index() >= shift
                    && named.get(column.index() - shift)
                    && column.count(CellKind.TEXT) > 0);
    numeric.andNot(levels);
    complete =
        numeric.isEmpty()
            ? Math.min(first(this::isWide) + 1, rows.size() - 1)
            : first(this::isComplete);
  }

  SampleRow row(int index) {
    return rows.get(index);
  }

  BitSet where(List<SampleRow> among, Predicate<SampleColumn> test) {
    BitSet columns = new BitSet();
    IntStream.range(0, width).forEach(j -> columns.set(j, test.test(new SampleColumn(among, j))));
    return columns;
  }

  /** Whether a row has a name that is asked for. Below the one with all, that is just a level. */
  boolean isAskedFor(SampleRow row) {
    return (known == null || row.line() <= known.line())
        && options.request().asksForAnyOf(row.cells());
  }

  /** Whether a row is too wide for a title. */
  boolean isWide(SampleRow row) {
    return !row.isComment()
        && row.size() >= width - 1
        && row.filledSize() >= Math.min(2, width - 1);
  }

  boolean namesEveryColumn(SampleRow row) {
    return !row.isComment() && row.size() == width && row.count(CellKind.TEXT) == width;
  }

  int first(Predicate<SampleRow> test) {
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

  boolean fits(SampleRow row) {
    return row.filledSize() <= width && row.size() >= numeric.length();
  }

  private boolean isComplete(SampleRow row) {
    return !row.isComment() && fits(row) && row.count(numeric, CellKind.TEXT, CellKind.EMPTY) == 0;
  }

  InvalidInputException misfit(SampleRow row) {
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

  NumberRow numbersAt(int row, BitSet index) {
    return new NumberRow(
        rows.get(row), from(row + 1), numeric.stream().filter(j -> !index.get(j)).boxed().toList());
  }
}
