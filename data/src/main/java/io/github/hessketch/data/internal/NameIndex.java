package io.github.hessketch.data.internal;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Finds names in a list: exactly or, failing that, up to case, spaces and underscores. */
public final class NameIndex {
  private static final Pattern GAPS = Pattern.compile("[\\s_]+");

  private final List<String> names;
  private final Map<String, List<Integer>> byKey = new HashMap<>();

  public NameIndex(List<String> names) {
    this.names = names;
    for (int j = 0; j < names.size(); j++) {
      byKey.computeIfAbsent(key(names.get(j)), key -> new ArrayList<>()).add(j);
    }
  }

  /** The positions of this name. */
  public List<Integer> find(String name) {
    List<Integer> similar = byKey.getOrDefault(key(name), List.of());
    List<Integer> exact = similar.stream().filter(j -> names.get(j).equals(name)).toList();
    return exact.isEmpty() ? similar : exact;
  }

  /** The order in which to find these, so that a loose match never takes another's exact one. */
  public List<Integer> exactFirst(List<String> wanted) {
    Set<String> present = new HashSet<>(names);
    return IntStream.range(0, wanted.size())
        .boxed()
        .sorted(Comparator.comparing(k -> !present.contains(wanted.get(k))))
        .toList();
  }

  public static String key(String name) {
    String folded = Normalizer.normalize(name, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
    return GAPS.matcher(folded).replaceAll(" ").strip();
  }
}
