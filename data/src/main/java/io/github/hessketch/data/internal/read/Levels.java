package io.github.hessketch.data.internal.read;

import io.github.hessketch.data.internal.ColumnGroup;
import io.github.hessketch.data.internal.Messages;
import io.github.hessketch.data.internal.text.Amount;
import io.github.hessketch.data.internal.text.LenientNumbers;
import io.github.hessketch.linalg.DenseMatrix;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Finds and orders the levels of a column, and reads a target of two of them as 0 and 1. */
public final class Levels {
  private static final Comparator<String> ORDER =
      Comparator.comparingDouble((String level) -> LenientNumbers.lenient(level, '.'))
          .thenComparing(String.CASE_INSENSITIVE_ORDER)
          .thenComparing(Comparator.naturalOrder());

  private Levels() {}

  /** The levels that occur in a column: numbers by their value, then words by the alphabet. */
  static List<String> of(ColumnGroup group, int column) {
    return Arrays.stream(group.values().column(column))
        .filter(Double::isFinite)
        .distinct()
        .mapToObj(value -> group.level(column, value))
        .distinct()
        .sorted(ORDER)
        .toList();
  }

  /** Notes, for each column, two levels that may be one word typed in two ways. */
  public static List<String> doubts(String file, Map<String, List<String>> levels) {
    List<String> notes = new ArrayList<>();
    levels.forEach(
        (column, all) -> {
          Map<String, String> bySpelling = new HashMap<>();
          for (String level : all) {
            String plain = LenientNumbers.fold(level).toLowerCase(Locale.ROOT);
            String twin = bySpelling.put(plain.replaceFirst("[.,;]$", ""), level);
            if (twin != null) {
              notes.add(
                  file
                      + ": read "
                      + Messages.quote(twin)
                      + " and "
                      + Messages.quote(level)
                      + " as two levels of column "
                      + Messages.quote(column)
                      + "; if they are one, spell them alike");
              break;
            }
          }
        });
    return notes;
  }

  /**
   * The negative and the positive label of a target. There are none if it is of numbers that are
   * proportions, or not just two: those are for the loss to judge.
   */
  public static List<String> twoLabels(String file, ColumnGroup targets) {
    boolean words = !targets.coded().isEmpty();
    double[] first = Arrays.stream(targets.values().column(0)).distinct().limit(3).toArray();
    boolean proportions =
        Arrays.stream(first).allMatch(b -> b >= 0 && b <= 1)
            && Arrays.stream(first).anyMatch(b -> b > 0 && b < 1);
    if (!words
        && (targets.values().columns() > 1
            || first.length != 2
            || proportions
            || !Double.isFinite(first[0] - first[1]))) {
      return List.of();
    }
    List<String> labels = of(targets, 0);
    if (words && labels.size() != 2) {
      for (String label : labels) {
        if (Amount.in(label).unit().equals("%")) {
          throw new InvalidInputException(
              file
                  + ": the target has percentages such as "
                  + Messages.quote(label)
                  + "; write them as proportions from 0 to 1, without the sign");
        }
      }
      throw new InvalidInputException(
          file
              + ": the target must have two labels, but it has "
              + labels.size()
              + ": "
              + Messages.list(labels.stream().map(Messages::quote).toList()));
    }
    return labels.size() == 2 ? labels : List.of();
  }

  /** Numbers a column's levels in the order in which they first occur. */
  public static int[] numbered(String file, ColumnGroup column) {
    List<String> words = column.words();
    if (words.contains("")) {
      throw new InvalidInputException(
          file
              + ", row "
              + (words.indexOf("") + 1)
              + " of the data: its group is missing; pass --missing drop to leave out such rows");
    }
    Map<String, Integer> numbers = new HashMap<>();
    return words.stream()
        .mapToInt(word -> numbers.computeIfAbsent(word, unseen -> numbers.size()))
        .toArray();
  }

  /** New targets as 0 and 1, by the negative and the positive label of a fit. */
  public static LocalMatrix byLabels(String file, ColumnGroup targets, List<String> labels) {
    List<String> words = targets.words();
    double[] values = new double[words.size()];
    for (int i = 0; i < values.length; i++) {
      String word = words.get(i);
      values[i] = word.isEmpty() ? Double.NaN : labels.indexOf(word);
      if (values[i] < 0) {
        throw new InvalidInputException(
            file
                + ", row "
                + (i + 1)
                + " of the data: the target is "
                + Messages.quote(word)
                + ", but the model's labels are "
                + Messages.quote(labels.get(0))
                + " and "
                + Messages.quote(labels.get(1)));
      }
    }
    return DenseMatrix.wrap(values, values.length, 1);
  }

  /** The target as 1 where it has this label, and else 0. */
  public static LocalMatrix indicator(ColumnGroup targets, String label) {
    double[] values = targets.values().column(0);
    double positive = targets.level(0, values[0]).equals(label) ? 1 : 0;
    double first = values[0];
    Arrays.setAll(values, i -> values[i] == first ? positive : 1 - positive);
    return DenseMatrix.wrap(values, values.length, 1);
  }
}
