package io.github.hessketch.data.internal.layout;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One column of some of a table's first rows.
 *
 * @param rows the rows
 * @param index the column
 */
public record SampleColumn(List<SampleRow> rows, int index) {
  public Stream<String> cells() {
    return rows.stream().map(row -> row.cell(index));
  }

  long count(CellKind kind) {
    // A loop, since this sees every cell of the sample several times before it is compiled.
    long count = 0;
    for (SampleRow row : rows) {
      count += row.kind(index) == kind ? 1 : 0;
    }
    return count;
  }

  /** A few numbers are enough, so that a column's stray text is reported and not passed over. */
  boolean isNumeric() {
    long numbers = count(CellKind.NUMBER);
    long texts = count(CellKind.TEXT);
    return (numbers > 0 && 10 * numbers >= texts) || count(CellKind.AMOUNT) > texts;
  }

  boolean isText() {
    return count(CellKind.TEXT) > 0 && !isNumeric();
  }

  /**
   * Whether a target has words for labels, and is not of numbers with some stray text. Percentages
   * count as words, lest 0.5% be fitted as a half.
   */
  public boolean hasLabels() {
    return count(CellKind.TEXT) + count(CellKind.AMOUNT) > 0
        && (count(CellKind.NUMBER) == 0
            || cells().distinct().count() <= 2
            || cells().anyMatch(cell -> cell.endsWith("%")));
  }

  boolean isWhole() {
    return rows.stream().allMatch(row -> row.whole(index) >= 0);
  }

  boolean isDistinct() {
    return cells().distinct().count() == rows.size();
  }

  /** Whether it numbers the rows, from 0 or from 1. */
  boolean counts() {
    long first = rows.isEmpty() ? -1 : rows.get(0).whole(index);
    return (first == 0 || first == 1)
        && IntStream.range(0, rows.size()).allMatch(i -> rows.get(i).whole(index) == first + i);
  }

  /** Whether it numbers the rows, apart from a last one of totals that has no number. */
  public boolean countsAboveTotals() {
    int last = rows.size() - 1;
    return counts()
        || (rows.get(last).whole(index) < 0
            && new SampleColumn(rows.subList(0, last), index).counts());
  }

  /** Whether a row above holds a whole number over fractions, or a number far from all of these. */
  boolean isUnlike(SampleRow above) {
    return (above.whole(index) >= 0
            && 2 * cells().filter(cell -> cell.matches(".*[.,]\\d+")).count() > rows.size())
        || isFarFrom(above);
  }

  /** Farther from the column's range than that is wide. It takes three values to show a range. */
  boolean isFarFrom(SampleRow above) {
    DoubleSummaryStatistics range =
        rows.stream()
            .mapToDouble(row -> row.value(index))
            .filter(Double::isFinite)
            .summaryStatistics();
    double width = range.getMax() - range.getMin();
    double value = above.value(index);
    return range.getCount() > 2
        && (value > range.getMax() + width || value < range.getMin() - width);
  }
}
