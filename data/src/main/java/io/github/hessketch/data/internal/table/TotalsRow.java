package io.github.hessketch.data.internal.table;

import io.github.hessketch.data.internal.InputFile;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Notices the rows that sum up a spreadsheet. Only a last row of totals is certain. */
final class TotalsRow {
  private static final Pattern LABEL =
      Pattern.compile("(?i)(?:grand )?(?:totals?|totale|totaal|sum|summe|gesamt|somme|suma):?");

  private static final Pattern SUMMARY =
      Pattern.compile(LABEL.pattern() + "|(?:subtotal|average|mean|median):?");

  /** Reused, since every row's label is tried. */
  private final Matcher summary = SUMMARY.matcher("");

  private final double[] sums;
  private int rows;

  /** The line of the first row with a summary's label, or 0. */
  private long suspect;

  TotalsRow(CellReader.Field[] fields) {
    // The numbers of words mean nothing, and NaN matches no sum.
    sums =
        Arrays.stream(fields).mapToDouble(field -> field.words == null ? 0 : Double.NaN).toArray();
  }

  void add(TableRows.Row row) {
    // Most labels are ruled out by their first letter, at a small part of the pattern's cost.
    if (suspect == 0
        && !row.label.isEmpty()
        && "gtsam".indexOf(row.label.charAt(0) | 0x20) >= 0
        && summary.reset(row.label).matches()) {
      suspect = row.line;
    }
    for (int j = 0; j < sums.length; j++) {
      sums[j] += row.values[j];
    }
    rows++;
  }

  /** Says whether the file's last row is to be left out, and notes that or any doubt. */
  boolean isTotals(InputFile source, TableRows.Row row, boolean mayGo) {
    double[] values = row.values;
    long matches =
        IntStream.range(0, sums.length)
            .filter(
                j ->
                    values[j] != 0
                        && Double.isFinite(values[j])
                        && Math.abs(values[j] - sums[j]) <= 1e-6 * Math.abs(values[j]))
            .count();
    if (suspect > 0) {
      doubt(source, suspect);
    }
    if (mayGo && rows >= 2 && LABEL.matcher(row.label).matches() && matches > 0) {
      source.note("skipped the totals on line " + row.line);
      return true;
    }
    if (rows >= 3 && (summary.reset(row.label).matches() || matches == sums.length)) {
      doubt(source, row.line);
    }
    return false;
  }

  private static void doubt(InputFile source, long line) {
    source.note(
        "line "
            + line
            + " looks like a summary, and was read as data; delete it if it is not data");
  }
}
