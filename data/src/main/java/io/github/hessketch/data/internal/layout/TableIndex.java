package io.github.hessketch.data.internal.layout;

import io.github.hessketch.data.internal.ReadSettings;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;

/** Finds the columns that only name or number the rows, as pandas and R write them. */
final class TableIndex {
  /** No name, or one that pandas or R gave to a column that had none. */
  private static final Pattern NO_NAME =
      Pattern.compile("|Unnamed: \\d[\\w.]*|level_\\d|\\.\\.\\.\\d");

  private TableIndex() {}

  /** The row lined up with the columns: R's header has no cell above the rows' names. */
  static SampleRow aligned(TableSample table, SampleRow row) {
    SampleRow first = table.row(table.complete);
    if (row.size() != table.width - 1
        || row.isComment()
        || first.filledSize() != table.width
        || first.isComment()) {
      return row;
    }
    SampleColumn column = new SampleColumn(table.from(table.complete), 0);
    boolean words = first.kind(0) == CellKind.TEXT;
    if (row.firstIsQuoted() && (words || first.firstIsQuoted())) {
      return row.shifted();
    }
    if (row.line() + 1 != first.line()
        || Objects.equals(table.stated, false)
        || row.hasNumbers()
        || !column.isDistinct()
        || !(words || column.isWhole())) {
      return row;
    }
    // A title may have as many words as a header, and a decimal comma makes one cell more.
    boolean sure = words || table.stated != null || table.isAskedFor(row);
    boolean title =
        (table.delimiter == ReadSettings.SPACES || table.width == 2)
            && row.cell(0).matches("\\p{Lu}\\p{Ll}+(?: .*)?");
    if (!sure && title && (table.width > 3 || (column.counts() && first.whole(0) == 1))) {
      throw table.source.error(
          row.line(),
          "this may be a title, or a header above numbered rows; pass --skip-lines "
              + row.line()
              + " or --header");
    }
    return sure || (!title && (column.counts() || (table.delimiter != ',' && table.width > 2)))
        ? row.shifted()
        : row;
  }

  /**
   * A header's index: the columns without a name before the first named one of numbers. Only the
   * very first may hold fractions.
   */
  static BitSet indexOf(TableSample table, SampleRow row) {
    BitSet columns = new BitSet();
    for (int j = 0;
        j < table.width - 1 && (j == 0 || !table.numeric.get(j - 1) || columns.get(j - 1));
        j++) {
      boolean labels =
          j == 0 || !table.numeric.get(j) || table.row(table.rows.size() - 1).whole(j) >= 0;
      // R calls an index X when it reads one. So may a user, but hardly one of several that counts.
      boolean reread =
          j > 0
              && row.cell(j).matches("X(\\.\\d)?")
              && table.numeric.get(j, table.width).cardinality() > 2
              && new SampleColumn(table.from(table.complete), j).counts();
      columns.set(j, reread || (labels && NO_NAME.matcher(row.cell(j)).matches()));
    }
    return columns;
  }

  /** The index of a table without a header: R quotes its rows' numbers, and no others. */
  static BitSet withoutHeader(List<SampleRow> data) {
    SampleColumn first = new SampleColumn(data, 0);
    BitSet columns = new BitSet();
    columns.set(
        0,
        data.stream().allMatch(row -> row.firstIsQuoted() && row.hasBareCell())
            && first.isWhole()
            && first.isDistinct());
    return columns;
  }
}
