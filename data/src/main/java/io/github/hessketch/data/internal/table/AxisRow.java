package io.github.hessketch.data.internal.table;

import io.github.hessketch.data.internal.text.DecimalParser;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/** Notices a first row of numbers that reads as an axis, such as the wavelengths above spectra. */
final class AxisRow {
  /** So many numbers are in order by chance once in about two million rows. */
  private static final int LONG_RUN = 10;

  private static final int FEWEST_ROWS_BELOW = 3;

  private AxisRow() {}

  /**
   * Says whether the first row rises or falls throughout, and is unlike the others: a long one in
   * being so ordered, a short one in being evenly spaced and far from their values.
   */
  static boolean isFirstOf(List<SampleRow> rows, BitSet columns) {
    double[] first = values(rows.get(0), columns);
    if (first.length < 3 || rows.size() <= FEWEST_ROWS_BELOW || !isOrdered(first, true)) {
      return false;
    }
    List<double[]> below = rows.stream().skip(1).map(row -> values(row, columns)).toList();
    if (first.length >= LONG_RUN && below.stream().noneMatch(row -> isOrdered(row, false))) {
      return true;
    }
    return isEvenlySpaced(first)
        && IntStream.range(0, first.length).allMatch(j -> isFar(first[j], below, j));
  }

  private static boolean isOrdered(double[] row, boolean strictly) {
    double direction = Math.signum(row[row.length - 1] - row[0]);
    return direction != 0
        && IntStream.range(1, row.length)
            .mapToDouble(j -> direction * (row[j] - row[j - 1]))
            .allMatch(step -> strictly ? step > 0 : step >= 0);
  }

  private static boolean isEvenlySpaced(double[] row) {
    double step = row[1] - row[0];
    return IntStream.range(2, row.length)
        .allMatch(j -> Math.abs(row[j] - row[j - 1] - step) <= 1e-9 * Math.abs(step));
  }

  /** Farther from the column's range than that range is wide. */
  private static boolean isFar(double value, List<double[]> below, int column) {
    DoubleSummaryStatistics range =
        below.stream().mapToDouble(row -> row[column]).filter(Double::isFinite).summaryStatistics();
    double width = range.getMax() - range.getMin();
    return range.getCount() > 0
        && (value > range.getMax() + width || value < range.getMin() - width);
  }

  /** The decimal mark is not known yet, so either is taken. What is still no number is NaN. */
  private static double[] values(SampleRow row, BitSet columns) {
    return columns.stream()
        .mapToObj(j -> row.cell(j).replace(',', '.').toCharArray())
        .mapToDouble(text -> DecimalParser.parse(text, 0, text.length, '.'))
        .toArray();
  }
}
