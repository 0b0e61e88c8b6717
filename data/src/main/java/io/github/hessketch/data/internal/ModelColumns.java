package io.github.hessketch.data.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The columns of a model's matrix.
 *
 * @param count how many there are
 * @param names their names, or none
 * @param levels all levels of each categorical column, whether or not they have an indicator
 * @param targets the names of the targets' columns, if those are to be read too
 */
public record ModelColumns(
    int count, List<String> names, Map<String, List<String>> levels, List<String> targets) {
  public ModelColumns(int count, List<String> names, Map<String, List<String>> levels) {
    this(count, names, levels, List.of());
  }

  /** The name of a level's indicator column. */
  public static String indicator(String column, String level) {
    return column + "=" + level;
  }

  /** For each name that an indicator could have, the categorical column. */
  public Map<String, String> indicators() {
    Map<String, String> owners = new HashMap<>();
    levels.forEach(
        (column, all) -> all.forEach(level -> owners.put(indicator(column, level), column)));
    return owners;
  }

  /** The names of the columns that a file must have: a categorical one for its indicators. */
  public List<String> sources() {
    Map<String, String> owners = indicators();
    Set<String> unseen = new LinkedHashSet<>(levels.keySet());
    List<String> sources = new ArrayList<>();
    for (String name : names) {
      if (!owners.containsKey(name) || unseen.remove(owners.get(name))) {
        sources.add(owners.getOrDefault(name, name));
      }
    }
    sources.addAll(unseen);
    return sources;
  }

  /** How many columns a file must have. */
  public int sourceCount() {
    return names.isEmpty() ? count : sources().size();
  }
}
