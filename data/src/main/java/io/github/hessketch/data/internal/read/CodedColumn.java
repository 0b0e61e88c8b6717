package io.github.hessketch.data.internal.read;

import io.github.hessketch.data.internal.ColumnGroup;
import io.github.hessketch.data.internal.Messages;
import io.github.hessketch.data.internal.text.LenientNumbers;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.support.LevelIndex;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A column of levels: the words that occur in it, and which of them each row has. */
final class CodedColumn {
  static final int MISSING = -1;

  private static final Comparator<String> ORDER =
      Comparator.comparingDouble((String level) -> LenientNumbers.lenient(level, '.'))
          .thenComparing(String.CASE_INSENSITIVE_ORDER)
          .thenComparing(Comparator.naturalOrder());

  final String name;

  /** As they are spelled, in the order in which they first occur. */
  final List<String> words = new ArrayList<>();

  /** Each row's position in {@link #words}, or {@link #MISSING}. */
  final int[] codes;

  private final String file;

  CodedColumn(String file, ColumnGroup group, int column) {
    this.file = file;
    name = group.name(column);
    double[] values = group.values().column(column);
    codes = new int[values.length];
    // A table's values are the numbers of its words, which need no map. Here 0 is for unseen.
    int[] byNumber = new int[group.coded().getOrDefault(column, List.of()).size()];
    Map<Double, Integer> byValue = new HashMap<>();
    for (int i = 0; i < values.length; i++) {
      double value = values[i];
      if (Double.isInfinite(value)) {
        throw error(i, value + " is not a level");
      } else if (Double.isNaN(value)) {
        codes[i] = MISSING;
      } else if (byNumber.length == 0) {
        codes[i] = byValue.computeIfAbsent(value + 0.0, unseen -> add(group.level(column, value)));
      } else {
        if (byNumber[(int) value] == 0) {
          byNumber[(int) value] = add(group.level(column, value)) + 1;
        }
        codes[i] = byNumber[(int) value] - 1;
      }
    }
  }

  private int add(String word) {
    words.add(word);
    return words.size() - 1;
  }

  /**
   * The levels: numbers by their value, then words by the alphabet. Words that are equal as numbers
   * are one level, which has the plain spelling if that occurs.
   */
  List<String> levels(String decimal, List<String> notes) {
    Map<String, String> byKey = new HashMap<>();
    List<String> twins = new ArrayList<>();
    for (String word : words.stream().sorted(ORDER).toList()) {
      String key = LevelIndex.key(word, decimal);
      String twin = byKey.putIfAbsent(key, word);
      if (twin != null) {
        twins.add(Messages.quote(twin) + " and " + Messages.quote(word));
        byKey.put(key, word.equals(key) ? word : twin);
      }
    }
    if (!twins.isEmpty()) {
      notes.add(
          file
              + ": in column "
              + Messages.quote(name)
              + ", read words that are equal as numbers as one level: "
              + Messages.list(twins));
    }
    return byKey.values().stream().sorted(ORDER).toList();
  }

  /** For each word, its position among these levels, or -1. */
  int[] findIn(List<String> levels, String decimal) {
    LevelIndex index = new LevelIndex(levels, decimal);
    return words.stream().mapToInt(index::find).toArray();
  }

  String place(int row) {
    return "row " + (row + 1) + " of the data, column " + Messages.quote(name);
  }

  InvalidInputException error(int row, String problem) {
    return new InvalidInputException(file + ", " + place(row) + ": " + problem);
  }
}
