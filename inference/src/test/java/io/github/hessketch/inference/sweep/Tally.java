package io.github.hessketch.inference.sweep;

import io.github.hessketch.inference.sweep.Attempt.Way;
import io.github.hessketch.inference.sweep.Trial.Ruling;
import java.util.EnumMap;
import java.util.Map;
import java.util.TreeMap;

/** Counts findings: of all solves, of those whose options let them finish, and of the defaults. */
final class Tally {
  private final Map<Finding, Integer> all = new EnumMap<>(Finding.class);
  private final Map<Finding, Integer> fair = new EnumMap<>(Finding.class);
  private final Map<Finding, Integer> defaults = new EnumMap<>(Finding.class);
  private final Map<String, Integer> remarks = new TreeMap<>();

  void add(Trial trial) {
    if (trial.undecided != null) {
      remarks.merge("problems not judged: " + trial.undecided, 1, Integer::sum);
    }
    for (Ruling ruling : trial.rulings) {
      all.merge(ruling.finding(), 1, Integer::sum);
      fair.merge(ruling.finding(), ruling.attempt().isFair() ? 1 : 0, Integer::sum);
      defaults.merge(ruling.finding(), ruling.attempt().way == Way.DEFAULT ? 1 : 0, Integer::sum);
      if (ruling.finding() == Finding.REFUSED) {
        String message = ruling.detail().replaceAll("-?\\d[\\d.E-]*", "N");
        remarks.merge("solves refused: " + message, 1, Integer::sum);
      }
    }
  }

  int count(Finding finding) {
    return all.getOrDefault(finding, 0);
  }

  int countByDefault(Finding finding) {
    return defaults.getOrDefault(finding, 0);
  }

  int solves() {
    return total(all);
  }

  int faults() {
    return all.keySet().stream().filter(finding -> finding.fault).mapToInt(all::get).sum();
  }

  private static int total(Map<Finding, Integer> counts) {
    return counts.values().stream().mapToInt(Integer::intValue).sum();
  }

  @Override
  public String toString() {
    String row = "%-30s %8s %10s %9s%n";
    StringBuilder text = new StringBuilder(row.formatted("", "all", "unhindered", "defaults"));
    text.append(row.formatted("solves", solves(), total(fair), total(defaults)));
    for (Finding finding : Finding.values()) {
      String name = (finding.fault ? "fault: " : "") + finding;
      text.append(
          row.formatted(
              name, count(finding), fair.getOrDefault(finding, 0), countByDefault(finding)));
    }
    remarks.forEach((remark, count) -> text.append("%6s %s%n".formatted(count, remark)));
    return text.toString();
  }
}
