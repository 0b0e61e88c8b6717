package io.github.hessketch.data.internal.table;

import io.github.hessketch.data.internal.InputFile;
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

  TotalsRow(int columns) {
    sums = new double[columns];
  }

  void add(long line, String label, double[] row) {
    if (suspect == 0 && !label.isEmpty() && summary.reset(label).matches()) {
      suspect = line;
    }
    for (int j = 0; j < sums.length; j++) {
      sums[j] += row[j];
    }
    rows++;
  }

  /** Says whether the file's last row is to be left out, and notes that or any doubt. */
  boolean isTotals(InputFile source, long line, String label, double[] row) {
    long matches =
        IntStream.range(0, sums.length)
            .filter(j -> row[j] != 0 && Math.abs(row[j] - sums[j]) <= 1e-6 * Math.abs(row[j]))
            .count();
    if (suspect > 0) {
      doubt(source, suspect);
    }
    if (rows >= 2 && LABEL.matcher(label).matches() && matches > 0) {
      source.note("skipped the totals on line " + line);
      return true;
    }
    if (rows >= 3 && (summary.reset(label).matches() || matches == sums.length)) {
      doubt(source, line);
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
