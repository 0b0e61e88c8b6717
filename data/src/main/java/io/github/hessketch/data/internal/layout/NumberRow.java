package io.github.hessketch.data.internal.layout;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * A row of numbers at the top of a table, which may be names: years, counts or an axis.
 *
 * @param row the row
 * @param below the rows below it, at least one
 * @param columns the columns of numbers
 */
record NumberRow(SampleRow row, List<SampleRow> below, List<Integer> columns) {
  /** So many numbers are in order by chance once in about two million rows. */
  private static final int LONG_RUN = 10;

  /** Whether it may be names wherever it stands: as years, or as wavelengths above spectra. */
  boolean isYearsOrAxis() {
    if (!isWhole() || !isYears(row)) {
      return isAxis();
    }
    boolean alone = columns.size() >= 2 && below.stream().noneMatch(this::isYears);
    return alone || isUnlikeTheRest() || (columns.size() >= 3 && isOnlyCounter()) || isAxis();
  }

  private boolean isYears(SampleRow any) {
    return all(j -> any.value(j) >= 1800 && any.value(j) <= 2200);
  }

  /** The columns that share a name, if this row tells them all apart; else none. */
  List<Integer> toldApart(List<String> names) {
    Set<String> shared = TableHeader.repeated(columns.stream().map(names::get).toList());
    List<Integer> twins = columns.stream().filter(j -> shared.contains(names.get(j))).toList();
    List<String> longer = twins.stream().map(j -> names.get(j) + " " + row.cell(j)).toList();
    return TableHeader.repeated(longer).isEmpty() ? twins : List.of();
  }

  /** Whether it stands out above such columns. */
  boolean completes(List<Integer> twins) {
    return isWhole()
        ? twins.stream().anyMatch(j -> new SampleColumn(below, j).isUnlike(row))
        : twins.size() == columns.size() && isUnlikeTheRest();
  }

  /** Whether it may be a header that numbers the columns. Short runs are common in data. */
  boolean numbersTheColumns() {
    long first = countsFrom(row);
    if (first > 1 || !isOnlyCounter()) {
      return false;
    }
    int fewest =
        (first == 0 || columns.size() < row.filledSize()) && isUnlikeTheRest()
            ? 2
            : first == 0 ? 3 : 5;
    return columns.size() >= fewest;
  }

  private boolean isUnlikeTheRest() {
    return all(j -> new SampleColumn(below, j).isUnlike(row));
  }

  boolean isWhole() {
    return all(j -> row.whole(j) >= 0);
  }

  /** The first of a row's numbers if they are consecutive integers, else -1. */
  long countsFrom(SampleRow any) {
    long first = columns.isEmpty() ? -1 : any.whole(columns.get(0));
    return IntStream.range(0, columns.size()).allMatch(k -> any.whole(columns.get(k)) == first + k)
        ? first
        : -1;
  }

  boolean isOnlyCounter() {
    return countsFrom(row) >= 0 && countsFrom(below.get(0)) < 0;
  }

  /** A long axis is the only row in order; a short one is evenly spaced and far from the rest. */
  private boolean isAxis() {
    double[] steps = steps(row);
    if (columns.size() < 3
        || below.size() < 3
        || !Arrays.stream(steps).allMatch(step -> step > 0)) {
      return false;
    }
    return (columns.size() >= LONG_RUN
            && below.stream()
                .noneMatch(other -> Arrays.stream(steps(other)).allMatch(step -> step >= 0)))
        || (Arrays.stream(steps).allMatch(step -> Math.abs(step - steps[0]) <= 1e-9 * steps[0])
            && all(j -> new SampleColumn(below, j).isFarFrom(row)));
  }

  /** Each step along a row, as a share of the way from its first number to its last. */
  private double[] steps(SampleRow any) {
    double[] values = columns.stream().mapToDouble(any::value).toArray();
    return IntStream.range(1, values.length)
        .mapToDouble(k -> (values[k] - values[k - 1]) / (values[values.length - 1] - values[0]))
        .toArray();
  }

  private boolean all(Predicate<Integer> test) {
    return !columns.isEmpty() && columns.stream().allMatch(test);
  }
}
