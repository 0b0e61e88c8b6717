package io.github.hessketch.data.internal.read;

import io.github.hessketch.data.internal.ColumnGroup;
import io.github.hessketch.data.internal.Messages;
import io.github.hessketch.data.internal.text.LenientNumbers;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.SparseMatrix;
import io.github.hessketch.linalg.internal.support.LevelIndex;
import java.util.ArrayList;
import java.util.Arrays;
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
  private final ColumnGroup group;
  private final int column;

  /** A table's values are the numbers of its words, which need no map. Here 0 is for unseen. */
  private final int[] byNumber;

  private final Map<Double, Integer> byValue = new HashMap<>();
  private boolean anyMissing;

  private CodedColumn(String file, ColumnGroup group, int column) {
    this.file = file;
    this.group = group;
    this.column = column;
    name = group.name(column);
    codes = new int[group.values().rowCount()];
    byNumber = new int[group.coded().getOrDefault(column, List.of()).size()];
  }

  static CodedColumn of(String file, ColumnGroup group, int column) {
    return of(file, group, List.of(column))[0];
  }

  /** Codes these columns in one pass over the rows. */
  static CodedColumn[] of(String file, ColumnGroup group, List<Integer> columns) {
    CodedColumn[] all =
        columns.stream().map(j -> new CodedColumn(file, group, j)).toArray(CodedColumn[]::new);
    LocalMatrix values = group.values();
    if (values instanceof SparseMatrix) {
      for (CodedColumn one : all) {
        double[] entries = values.column(one.column);
        Arrays.setAll(one.codes, i -> one.code(i, entries[i]));
      }
      return all;
    }
    double[] row = new double[values.columns()];
    for (int i = 0; i < values.rowCount(); i++) {
      values.copyRow(i, row);
      codeRow(all, i, row);
    }
    return all;
  }

  private static void codeRow(CodedColumn[] all, int i, double[] row) {
    for (CodedColumn one : all) {
      one.codes[i] = one.code(i, row[one.column]);
    }
  }

  private int code(int row, double value) {
    if (!Double.isFinite(value)) {
      if (Double.isInfinite(value)) {
        throw error(row, value + " is not a level");
      }
      anyMissing = true;
      return MISSING;
    }
    if (byNumber.length == 0) {
      return byValue.computeIfAbsent(value + 0.0, unseen -> add(group.level(column, value)));
    }
    if (byNumber[(int) value] == 0) {
      byNumber[(int) value] = add(group.level(column, value)) + 1;
    }
    return byNumber[(int) value] - 1;
  }

  boolean anyMissing() {
    return anyMissing;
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
