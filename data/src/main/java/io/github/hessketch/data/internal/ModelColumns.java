package io.github.hessketch.data.internal;

import io.github.hessketch.linalg.TableSchema;
import io.github.hessketch.linalg.TableSchema.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The columns of a model's matrix.
 *
 * @param count how many there are
 * @param names their names, or none
 * @param levels all levels of each categorical column, whether or not they have an indicator
 * @param schema how the file of the fit was laid out, if that is known
 * @param targets the names of the targets' columns, if those are to be read too
 * @param placed the roles that new rows fill from the nameless columns where the fit found them
 */
public record ModelColumns(
    int count,
    List<String> names,
    Map<String, List<String>> levels,
    @Nullable TableSchema schema,
    List<String> targets,
    Set<ColumnRole> placed) {
  public ModelColumns(int count, List<String> names, Map<String, List<String>> levels) {
    this(count, names, levels, null, List.of(), Set.of());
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

  /** The names and levels that new rows are likely to hold. */
  public List<String> words() {
    return Stream.concat(sources().stream(), levels.values().stream().flatMap(List::stream))
        .toList();
  }

  /** Whether the columns have names of their own, and not just numbers. */
  public boolean hasNames() {
    return !sources().stream().allMatch(name -> name.matches("column \\d+"));
  }

  /**
   * Where the fit's columns are in new rows without names. These may lack, in this order, the
   * targets, the weights, the columns that were not used, and the offsets and exposures.
   *
   * @param isText whether a column of the new rows holds words
   * @return for each place in the fit's file that is still there, the new one; or null if no such
   *     layout has this width
   */
  public @Nullable Map<Integer, Integer> places(int width, IntPredicate isText) {
    if (schema == null || schema.columns().isEmpty() || schema.width() > Limits.COLUMNS) {
      return null;
    }
    Set<Kind> kinds = EnumSet.allOf(Kind.class);
    Set<Kind> needed = placed.stream().map(ColumnRole::kind).collect(Collectors.toSet());
    List<Set<Kind>> losses =
        List.of(
            Set.of(),
            Set.of(Kind.TARGET),
            Set.of(Kind.WEIGHT),
            Set.of(),
            Set.of(Kind.OFFSET, Kind.EXPOSURE));
    for (int step = 0; step < losses.size(); step++) {
      losses.get(step).stream().filter(kind -> !needed.contains(kind)).forEach(kinds::remove);
      List<TableSchema.Column> kept =
          schema.columns().stream().filter(column -> kinds.contains(column.kind())).toList();
      BitSet present = new BitSet();
      present.set(0, schema.width(), step < 3);
      schema.columns().forEach(column -> present.clear(column.place()));
      kept.forEach(column -> present.set(column.place()));
      if (present.cardinality() == width) {
        int[] old = present.stream().toArray();
        Map<Integer, Integer> places = new HashMap<>();
        kept.forEach(
            column -> places.put(column.place(), Arrays.binarySearch(old, column.place())));
        boolean words =
            schema.columns(Kind.NUMBER).stream()
                .anyMatch(column -> isText.test(Arrays.binarySearch(old, column.place())));
        return words ? null : places;
      }
    }
    return null;
  }

  /** How many columns a file must have. */
  public int sourceCount() {
    return names.isEmpty() ? count : sources().size();
  }
}
