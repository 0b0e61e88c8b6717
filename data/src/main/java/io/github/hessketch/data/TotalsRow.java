package io.github.hessketch.data;

import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Notices a last row that sums the rows above it, as spreadsheets often have. */
final class TotalsRow {
  private static final Pattern LABEL =
      Pattern.compile("(?i)(?:grand )?(?:totals?|totale|totaal|sum|summe|gesamt|somme|suma):?");

  private final double[] sums;
  private int rows;

  TotalsRow(int columns) {
    sums = new double[columns];
  }

  void add(double[] row) {
    for (int j = 0; j < sums.length; j++) {
      sums[j] += row[j];
    }
    rows++;
  }

  /** Says whether the file's last row is to be left out, and notes that or any doubt. */
  boolean isTotals(Source source, long line, String label, double[] row) {
    long matches =
        IntStream.range(0, sums.length)
            .filter(j -> row[j] != 0 && Math.abs(row[j] - sums[j]) <= 1e-6 * Math.abs(row[j]))
            .count();
    boolean labelled = LABEL.matcher(label).matches();
    if (rows >= 2 && labelled && matches > 0) {
      source.note("skipped the totals on line " + line);
      return true;
    }
    if (rows >= 3 && (labelled || matches == sums.length)) {
      source.note(
          "line " + line + " looks like totals, and was read as data; delete it if it is not");
    }
    return false;
  }
}
