package io.github.hessketch.inference.sweep;

import io.github.hessketch.inference.sweep.Ruling.Setup;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Counts the findings of each setup. */
final class Tally {
  private final Map<Setup, Map<Finding, Integer>> counts = new EnumMap<>(Setup.class);
  private final Map<String, Integer> remarks = new TreeMap<>();

  void add(Trial trial) {
    if (trial.undecided != null) {
      remarks.merge("problems not judged: " + trial.undecided, 1, Integer::sum);
    }
    trial.rulings.forEach(this::add);
  }

  void add(Ruling ruling) {
    counts
        .computeIfAbsent(ruling.setup(), setup -> new EnumMap<>(Finding.class))
        .merge(ruling.finding(), 1, Integer::sum);
    if (ruling.finding() == Finding.REFUSED) {
      String message = ruling.detail().replaceAll("-?\\b\\d[\\d.E-]*", "N");
      remarks.merge("solves refused: " + message, 1, Integer::sum);
    }
  }

  int count(Setup setup, Predicate<Finding> kinds) {
    Map<Finding, Integer> own = counts.getOrDefault(setup, Map.of());
    return own.keySet().stream().filter(kinds).mapToInt(own::get).sum();
  }

  int count(Predicate<Finding> kinds) {
    return Arrays.stream(Setup.values()).mapToInt(setup -> count(setup, kinds)).sum();
  }

  private static String row(String name, Object all, Function<Setup, Object> cell) {
    return Arrays.stream(Setup.values())
        .map(setup -> "%12s".formatted(cell.apply(setup)))
        .collect(Collectors.joining("", "%-30s%8s".formatted(name, all), System.lineSeparator()));
  }

  private String row(String name, Predicate<Finding> kinds) {
    return row(name, count(kinds), setup -> count(setup, kinds));
  }

  @Override
  public String toString() {
    StringBuilder text =
        new StringBuilder(row("", "all", setup -> setup.name().toLowerCase(Locale.ROOT)));
    text.append(row("solves", finding -> true));
    for (Finding finding : Finding.values()) {
      text.append(row((finding.fault ? "fault: " : "") + finding, finding::equals));
    }
    remarks.forEach((remark, count) -> text.append("%6s %s%n".formatted(count, remark)));
    return text.toString();
  }
}
