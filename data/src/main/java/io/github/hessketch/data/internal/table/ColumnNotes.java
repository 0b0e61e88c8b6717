package io.github.hessketch.data.internal.table;

import io.github.hessketch.data.internal.ColumnRole;
import io.github.hessketch.data.internal.ColumnSelection;
import io.github.hessketch.data.internal.FileColumns;
import io.github.hessketch.data.internal.InputFile;
import io.github.hessketch.data.internal.Messages;
import io.github.hessketch.data.internal.ReadSettings;
import io.github.hessketch.data.internal.layout.SampleColumn;
import io.github.hessketch.data.internal.layout.TableLayout;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Tells the user which columns were left out, and which were read though they look like labels. */
final class ColumnNotes {
  private static final Pattern LABEL =
      Pattern.compile("(?i)date|datum|datetime|timestamp|u?id|index|row[ _.]?names?");
  private static final Pattern DATE =
      Pattern.compile(
          "(?i)dat[eu]|day|week|month|period|time|fecha|jour|^(?:data|tag|dob)$|[ _](?:at|on|dt)$");

  private ColumnNotes() {}

  static void add(
      InputFile source, TableLayout layout, ColumnSelection selection, ReadSettings options) {
    FileColumns file = layout.columns();
    IntPredicate left = selection::isPassedOver;
    note(
        source,
        file,
        left.and(file.index()::get),
        "ignored the rows' names or numbers in ",
        "; such a column is taken for an index unless --columns names it");
    note(
        source,
        file,
        left.and(file.counters()::get),
        "ignored the count of the rows in ",
        "; to fit such a column, name it in --columns");
    note(source, file, left.and(file.empty()::get), "ignored the empty ", "");
    note(
        source,
        file,
        left.and(j -> file.holdsData(j, true) && !file.counters().get(j)),
        "ignored the words or dates in ",
        options.isCompanion() || options.request().model() != null
            ? ""
            : "; --categorical makes predictors of words");
    if (options.request().model() == null
        && !options.request().lists().containsKey(ColumnRole.FEATURES)) {
      Set<Integer> features =
          Arrays.stream(selection.roles().getOrDefault(ColumnRole.FEATURES, new int[0]))
              .boxed()
              .collect(Collectors.toSet());
      note(
          source,
          file,
          j -> features.contains(j) && !selection.isCategorical(j) && isLabel(layout, j),
          "read what may be dates or row numbers as data in ",
          "; to leave a column out, pass --columns");
    }
  }

  /** Spreadsheets count days from 1900, so these serial numbers are the years 1927 to 2119. */
  private static boolean isLabel(TableLayout layout, int column) {
    String name = layout.columns().name(column);
    double first = layout.sample().get(0).value(column);
    return LABEL.matcher(name).matches()
        || (first >= 10_000 && first <= 80_000 && DATE.matcher(name).find())
        || (layout.sample().size() > 4
            && new SampleColumn(layout.sample(), column).countsAboveTotals());
  }

  private static void note(
      InputFile source, FileColumns file, IntPredicate which, String before, String after) {
    List<String> columns =
        IntStream.range(0, file.width())
            .filter(which)
            .mapToObj(j -> Messages.column(file.names(), j))
            .toList();
    if (!columns.isEmpty()) {
      source.note(before + Messages.listed("column", columns) + after);
    }
  }
}
