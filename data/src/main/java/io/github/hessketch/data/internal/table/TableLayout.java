package io.github.hessketch.data.internal.table;

import io.github.hessketch.data.internal.InputFile;
import io.github.hessketch.data.internal.Messages;
import io.github.hessketch.data.internal.text.TextFile;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Where a table's data starts, and what its columns are.
 *
 * @param width the number of columns
 * @param firstLine the line on which the data starts
 * @param names the header's names, or none
 * @param labels the columns of text, dates or row numbers
 * @param unused the columns with neither a name nor values, which separators at line ends leave
 */
record TableLayout(int width, long firstLine, List<String> names, BitSet labels, BitSet unused) {
  static TableLayout detect(TextFile text, Dialect dialect, @Nullable Boolean header)
      throws IOException {
    InputFile source = text.source();
    List<SampleRow> rows = SampleRow.read(text, dialect);
    List<SampleRow> body = commonestWidth(rows);
    if (body.isEmpty()) {
      throw source.error(
          rows.isEmpty()
              ? "the file has no rows"
              : "there are no numbers in its first "
                  + Messages.count(rows.size(), "row")
                  + "; if there should be, check --delimiter, --skip-lines and --format");
    }
    int width = body.get(0).size();
    // The later rows are clear of titles and headers, so they show which columns hold numbers.
    BitSet numeric = columnsOf(body.subList(body.size() / 2, body.size()), width, true);
    TableHead head = new TableHead(source, dialect, rows, width, numeric, header);
    List<SampleRow> data =
        rows.subList(head.start(), rows.size()).stream()
            .filter(row -> !row.isComment() || row.size() == width)
            .toList();
    BitSet labels = columnsOf(data, width, false);
    BitSet unused = new BitSet();
    for (int j = 0; j < width; j++) {
      int column = j;
      boolean unnamed = head.names().isEmpty() || head.names().get(j).isEmpty();
      unused.set(j, unnamed && data.stream().allMatch(row -> row.cell(column).isEmpty()));
    }
    if (hasIndexColumn(head.names()) && !unused.get(0)) {
      labels.set(0);
    }
    return new TableLayout(width, rows.get(head.start()).line(), head.names(), labels, unused);
  }

  /** pandas and R write their row numbers first, under no name. */
  private static boolean hasIndexColumn(List<String> names) {
    return names.size() > 1 && (names.get(0).isEmpty() || names.get(0).equals("Unnamed: 0"));
  }

  boolean hasIndexColumn() {
    return hasIndexColumn(names) && labels.get(0);
  }

  /** The rows with numbers that have the width in which most numbers are found. */
  private static List<SampleRow> commonestWidth(List<SampleRow> rows) {
    List<SampleRow> numbered =
        rows.stream().filter(row -> row.hasNumbers() && !row.isComment()).toList();
    Map<Integer, Integer> votes = new TreeMap<>();
    for (SampleRow row : numbered) {
      votes.merge(row.size(), row.count(SampleRow.Kind.NUMBER) + 1, Integer::sum);
    }
    int width =
        votes.entrySet().stream()
            .max(Map.Entry.comparingByValue())
            .map(Map.Entry::getKey)
            .orElse(0);
    return numbered.stream().filter(row -> row.size() == width).toList();
  }

  /**
   * The columns of numbers, or those of text. A few numbers are enough to make a column numeric, so
   * that its text is reported and not passed over.
   */
  private static BitSet columnsOf(List<SampleRow> rows, int width, boolean ofNumbers) {
    BitSet columns = new BitSet();
    for (int j = 0; j < width; j++) {
      int numbers = 0;
      int quantities = 0;
      int texts = 0;
      for (SampleRow row : rows) {
        numbers += row.kind(j) == SampleRow.Kind.NUMBER ? 1 : 0;
        quantities += row.kind(j) == SampleRow.Kind.QUANTITY ? 1 : 0;
        texts += row.kind(j) == SampleRow.Kind.TEXT ? 1 : 0;
      }
      boolean numeric = (numbers > 0 && 10 * numbers >= texts) || quantities > texts;
      columns.set(j, ofNumbers ? numeric : !numeric && texts > 0);
    }
    return columns;
  }

  /** The columns that are not read unless they are named one by one. */
  BitSet skipped() {
    BitSet skipped = (BitSet) labels.clone();
    skipped.or(unused);
    return skipped;
  }
}
