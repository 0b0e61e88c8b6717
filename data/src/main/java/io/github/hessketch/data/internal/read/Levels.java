package io.github.hessketch.data.internal.read;

import io.github.hessketch.data.internal.ColumnGroup;
import io.github.hessketch.data.internal.FileContents;
import io.github.hessketch.data.internal.Messages;
import io.github.hessketch.data.internal.ModelColumns;
import io.github.hessketch.data.internal.text.Amount;
import io.github.hessketch.data.internal.text.LenientNumbers;
import io.github.hessketch.linalg.DenseMatrix;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.TableSchema;
import io.github.hessketch.linalg.internal.support.LevelIndex;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Reads a target of two levels as 0 and 1, and the groups of rows as numbers. */
public final class Levels {
  private Levels() {}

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
  public static List<String> twoLabels(String file, ColumnGroup targets, List<String> notes) {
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
    List<String> labels = CodedColumn.of(file, targets, 0).levels("", notes);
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
  public static int[] numbered(String file, ColumnGroup groups) {
    CodedColumn column = CodedColumn.of(file, groups, 0);
    Map<String, Integer> numbers = new HashMap<>();
    int[] ofWord =
        column.words.stream()
            .mapToInt(
                word -> numbers.computeIfAbsent(LevelIndex.key(word, ""), unseen -> numbers.size()))
            .toArray();
    int[] rows = new int[column.codes.length];
    for (int i = 0; i < rows.length; i++) {
      if (column.codes[i] == CodedColumn.MISSING) {
        throw column.error(i, "the group is missing; pass --missing drop to leave out such rows");
      }
      rows[i] = ofWord[column.codes[i]];
    }
    return rows;
  }

  /** Targets as 0 and 1, by the negative and the positive label. */
  public static LocalMatrix byLabels(String file, ColumnGroup targets, List<String> labels) {
    CodedColumn column = CodedColumn.of(file, targets, 0);
    int[] ofWord = column.findIn(labels, "");
    double[] values = new double[column.codes.length];
    for (int i = 0; i < values.length; i++) {
      int code = column.codes[i];
      values[i] = code == CodedColumn.MISSING ? Double.NaN : ofWord[code];
      if (values[i] < 0) {
        throw column.error(
            i,
            "the target is "
                + Messages.quote(column.words.get(code))
                + ", but the model's labels are "
                + Messages.quote(labels.get(0))
                + " and "
                + Messages.quote(labels.get(1)));
      }
    }
    return DenseMatrix.wrap(values, values.length, 1);
  }

  /**
   * A file's schema as a model keeps it: with the levels that only dropped rows had, and with the
   * predictors in the order of {@link ModelColumns#sources}.
   */
  public static TableSchema schema(FileContents file, ModelColumns model, boolean anyDropped) {
    TableSchema read = file.schema();
    List<TableSchema.Column> columns = new ArrayList<>();
    List<TableSchema.Column> last = new ArrayList<>();
    Set<String> names = new HashSet<>(model.names());
    List<TableSchema.Column> predictors = read.predictors();
    for (int j = 0; j < predictors.size(); j++) {
      TableSchema.Column column = predictors.get(j);
      String name = file.features().name(j);
      List<String> levels = model.levels().getOrDefault(name, List.of());
      List<String> dropped = List.of();
      if (anyDropped && !levels.isEmpty()) {
        LevelIndex known = new LevelIndex(levels, read.decimal());
        dropped =
            CodedColumn.of(file.name(), file.features(), j).words.stream()
                .filter(word -> known.find(word) < 0)
                .toList();
      }
      boolean idle =
          levels.size() == 1 && !names.contains(ModelColumns.indicator(name, levels.get(0)));
      (idle ? last : columns)
          .add(
              new TableSchema.Column(
                  column.name(),
                  column.place(),
                  column.kind(),
                  column.unit(),
                  column.headings(),
                  dropped));
    }
    columns.addAll(last);
    // The predictors come first.
    columns.addAll(read.columns().subList(predictors.size(), read.columns().size()));
    return new TableSchema(
        read.format(),
        read.width(),
        read.zeroBased(),
        read.encoding(),
        read.delimiter(),
        read.decimal(),
        read.missingValues(),
        columns);
  }
}
