package io.github.hessketch.inference.internal.model;

import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.TableSchema;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * How a model's numbers relate to a table. A list is empty where the table gave no names.
 *
 * @param levels all levels of each categorical column, in order
 * @param labels the negative and the positive label
 * @param offset the offset's column, which is "" if the offsets came from elsewhere
 * @param exposure the same for the exposure
 * @param table how the file of the fit was laid out
 */
public record ModelSchema(
    List<String> columns,
    List<String> targets,
    Map<String, List<String>> levels,
    List<String> labels,
    Optional<String> offset,
    Optional<String> exposure,
    Optional<TableSchema> table) {
  /** Copies and checks the parts. */
  public ModelSchema {
    columns = List.copyOf(columns);
    targets = List.copyOf(targets);
    labels = distinct(labels, "label");
    Map<String, List<String>> copy = new LinkedHashMap<>();
    levels.forEach((name, all) -> copy.put(name, distinct(all, "level of \"" + name + '"')));
    levels = Collections.unmodifiableMap(copy);
    if (!labels.isEmpty() && labels.size() != 2) {
      throw new InvalidInputException("a model has two labels or none, not " + labels.size());
    }
  }

  private static List<String> distinct(List<String> words, String kind) {
    Set<String> seen = new HashSet<>();
    for (String word : words) {
      if (!seen.add(word)) {
        throw new InvalidInputException("the " + kind + " \"" + word + "\" is given twice");
      }
    }
    return List.copyOf(words);
  }
}
