package io.github.hessketch.data.internal;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The columns that {@code --columns} and {@code --target} stand for in one file. */
public final class ColumnSelection {
  private static final Pattern NUMBERS =
      Pattern.compile("(\\d{0,9})\\s*(?:-|\\.\\.|:)\\s*(\\d{0,9})");
  private static final Pattern NUMBER = Pattern.compile("\\d{1,9}");
  private static final Pattern GAPS = Pattern.compile("[\\s_]+");

  private final InputFile source;
  private final List<String> names;
  private final int width;
  private final BitSet labels;
  private final BitSet passedOver = new BitSet();
  private final int[] targets;
  private final int[] features;

  /** A range passes over the columns in {@code labels}; naming one by itself selects it. */
  public ColumnSelection(
      InputFile source, ReadSettings options, List<String> names, int width, BitSet labels) {
    this.source = source;
    this.names = names;
    this.width = width;
    this.labels = labels;
    targets = options.target() == null ? new int[0] : resolve("--target", options.target());
    BitSet taken = new BitSet();
    Arrays.stream(targets).forEach(taken::set);
    int[] chosen =
        options.columns() == null
            ? range(0, width - 1).toArray()
            : resolve("--columns", options.columns());
    features = Arrays.stream(chosen).filter(column -> !taken.get(column)).toArray();
    passedOver.andNot(taken);
    if (features.length == 0) {
      throw source.error(
          "no column of numbers is left" + (targets.length > 0 ? " beside the --target" : ""));
    }
  }

  public int[] features() {
    return features;
  }

  public int[] targets() {
    return targets;
  }

  /** The label columns that were asked for, or taken by default, and left out. */
  public BitSet passedOver() {
    return passedOver;
  }

  public List<String> names(int[] columns) {
    if (names.isEmpty()) {
      return List.of();
    }
    return Arrays.stream(columns)
        .mapToObj(j -> names.get(j).isEmpty() ? "column " + (j + 1) : names.get(j))
        .toList();
  }

  private int[] resolve(String option, String text) {
    List<String> items = named(text).isEmpty() ? List.of(text.split(",", -1)) : List.of(text);
    BitSet seen = new BitSet();
    IntStream.Builder columns = IntStream.builder();
    for (String item : items) {
      for (int column : item(option, item.strip()).toArray()) {
        if (seen.get(column)) {
          throw source.error(option + " has column " + Messages.column(names, column) + " twice");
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

  private IntStream item(String option, String item) {
    if (!named(item).isEmpty()) {
      return IntStream.of(one(option, item));
    }
    Matcher numbers = NUMBERS.matcher(item);
    if (numbers.matches()) {
      return between(option, numbers.group(1), numbers.group(2));
    }
    int dots = item.indexOf("..");
    return dots < 0
        ? IntStream.of(one(option, item))
        : between(option, item.substring(0, dots).strip(), item.substring(dots + 2).strip());
  }

  private IntStream between(String option, String from, String to) {
    int first = from.isEmpty() ? 0 : one(option, from);
    int last = to.isEmpty() ? width - 1 : one(option, to);
    if (first > last) {
      throw source.error(
          option + ": column " + Messages.quote(from) + " comes after " + Messages.quote(to));
    }
    return range(first, last);
  }

  private IntStream range(int first, int last) {
    labels.stream().filter(j -> j >= first && j <= last).forEach(passedOver::set);
    return IntStream.rangeClosed(first, last).filter(column -> !labels.get(column));
  }

  /** A name comes before a number, so that columns called 2001, 2002 and so on can be named. */
  private int one(String option, String item) {
    List<Integer> matches = named(item);
    int number = NUMBER.matcher(item).matches() ? Integer.parseInt(item) : -1;
    if (matches.size() > 1) {
      throw source.error(
          option
              + ": columns "
              + (matches.get(0) + 1)
              + " and "
              + (matches.get(1) + 1)
              + " are both called "
              + Messages.quote(item)
              + "; give the number instead");
    }
    if (matches.size() == 1) {
      int column = matches.get(0);
      if (number >= 1 && number <= width && number != column + 1) {
        source.note(option + " took " + item + " as the name of column " + (column + 1));
      }
      return column;
    }
    if (number >= 1 && number <= width) {
      return number - 1;
    }
    String known =
        names.isEmpty()
            ? "they have no names; if a table's first row holds them, pass --header"
            : "called " + Messages.list(names.stream().map(Messages::quote).toList());
    throw source.error(
        option
            + ": there is no column "
            + Messages.quote(item)
            + "; the columns are 1 to "
            + width
            + ", and "
            + known);
  }

  /** The columns with exactly this name or, failing that, with it up to case and spaces. */
  private List<Integer> named(String name) {
    if (name.isBlank()) {
      return List.of();
    }
    List<Integer> exact = matching(name::equals);
    String key = key(name);
    return exact.isEmpty() ? matching(other -> key(other).equals(key)) : exact;
  }

  private List<Integer> matching(Predicate<String> test) {
    return IntStream.range(0, names.size()).filter(j -> test.test(names.get(j))).boxed().toList();
  }

  private static String key(String name) {
    String folded = Normalizer.normalize(name, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
    return GAPS.matcher(folded).replaceAll(" ").strip();
  }
}
