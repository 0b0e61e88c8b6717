package io.github.hessketch.data.internal;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the columns of one file that a list of names, numbers and ranges stands for. */
final class ColumnList {
  private static final Pattern NUMBERS =
      Pattern.compile("(\\d{0,9})\\s*(?:-|\\.\\.|:)\\s*(\\d{0,9})");
  private static final Pattern NUMBER = Pattern.compile("\\d{1,9}");

  private final InputFile source;
  private final FileColumns file;
  private final NameIndex names;
  private final BitSet passedOver = new BitSet();

  ColumnList(InputFile source, FileColumns file) {
    this.source = source;
    this.file = file;
    List<String> all = new ArrayList<>();
    for (int j = 0; j < file.names().size(); j++) {
      all.add(file.name(j));
    }
    names = new NameIndex(all);
  }

  NameIndex names() {
    return names;
  }

  /** The columns that a range has left out. */
  BitSet passedOver() {
    return passedOver;
  }

  /**
   * A range, or null for all, has only the columns that {@code inRange} takes; naming one by itself
   * selects it.
   */
  int[] resolve(String option, @Nullable String text, IntPredicate inRange) {
    if (text == null) {
      return range(0, file.width() - 1, inRange).toArray();
    }
    List<String> items = names.find(text).isEmpty() ? List.of(text.split(",", -1)) : List.of(text);
    BitSet seen = new BitSet();
    IntStream.Builder columns = IntStream.builder();
    for (String item : items) {
      for (int column : item(option, item.strip(), inRange).toArray()) {
        if (seen.get(column)) {
          throw source.error(
              option + " has column " + Messages.column(file.names(), column) + " twice");
        }
        seen.set(column);
        columns.add(column);
      }
    }
    if (seen.isEmpty()) {
      throw source.error(option + " " + Messages.quote(text) + " has no column of numbers");
    }
    return columns.build().toArray();
  }

  private IntStream item(String option, String item, IntPredicate inRange) {
    Matcher numbers = NUMBERS.matcher(item);
    boolean numbered = numbers.matches();
    int dots = item.indexOf("..");
    if (!names.find(item).isEmpty() || (!numbered && dots < 0)) {
      return IntStream.of(one(option, item));
    }
    String from = numbered ? numbers.group(1) : item.substring(0, dots).strip();
    String to = numbered ? numbers.group(2) : item.substring(dots + 2).strip();
    int first = from.isEmpty() ? 0 : one(option, from);
    int last = to.isEmpty() ? file.width() - 1 : one(option, to);
    if (first > last) {
      throw source.error(
          option + ": column " + Messages.quote(from) + " comes after " + Messages.quote(to));
    }
    return range(first, last, inRange);
  }

  private IntStream range(int first, int last, IntPredicate inRange) {
    IntStream.rangeClosed(first, last).filter(inRange.negate()).forEach(passedOver::set);
    return IntStream.rangeClosed(first, last).filter(inRange);
  }

  /** A name comes before a number, so that columns called 2001, 2002 and so on can be named. */
  private int one(String option, String item) {
    List<Integer> matches = names.find(item);
    int number = NUMBER.matcher(item).matches() ? Integer.parseInt(item) : -1;
    boolean inFile = number >= 1 && number <= file.width();
    if (matches.size() > 1) {
      throw source.error(option + ": " + twins(matches, item) + "; give the number instead");
    }
    if (matches.size() == 1) {
      int column = matches.get(0);
      if (inFile && number != column + 1) {
        source.note(option + " took " + item + " as the name of column " + (column + 1));
      }
      return column;
    }
    if (inFile) {
      return number - 1;
    }
    throw source.error(option + ": there is no column " + Messages.quote(item) + "; " + known());
  }

  static String twins(List<Integer> columns, String name) {
    return "columns "
        + (columns.get(0) + 1)
        + " and "
        + (columns.get(1) + 1)
        + " are both called "
        + Messages.quote(name);
  }

  /** Says which columns there are. */
  String known() {
    return "the columns are 1 to "
        + file.width()
        + ", and "
        + (file.names().isEmpty()
            ? "they have no names; if a table's first row holds them, pass --header"
            : "called " + Messages.list(file.names().stream().map(Messages::quote).toList()));
  }
}
