package io.github.hessketch.data.internal.read;

import io.github.hessketch.data.internal.ColumnGroup;
import io.github.hessketch.data.internal.Matrices;
import io.github.hessketch.data.internal.Messages;
import io.github.hessketch.data.internal.ModelColumns;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.SparseMatrix;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** Replaces each categorical column by a column of 0 and 1 for each of its levels. */
public final class Indicators {
  /** A sparse entry costs several dense ones in a pass, so a fuller matrix is better kept dense. */
  private static final double SPARSE_UP_TO_FILL = 0.2;

  /** As a destination: a level without a column, or a column that is not copied. */
  private static final int NOWHERE = -1;

  /** As a destination: a missing level. */
  private static final int UNKNOWN = -2;

  private final LocalMatrix values;
  private final int width;

  /** Where each column of numbers goes. */
  private final int[] numbers;

  /** For each categorical column, where each row has its 1. */
  private final List<int[]> ones = new ArrayList<>();

  /** The columns that these features make, with the indicators in their column's place. */
  public static ModelColumns columnsOf(String file, ColumnGroup features, boolean dropFirstLevel) {
    List<String> names = new ArrayList<>();
    Map<String, List<String>> levels = new LinkedHashMap<>();
    for (int j = 0; j < features.values().columns(); j++) {
      String name = features.name(j);
      if (features.coded().containsKey(j)) {
        List<String> all = Levels.of(features, j);
        levels.put(name, all);
        all.stream()
            .skip(dropFirstLevel ? 1 : 0)
            .forEach(level -> names.add(ModelColumns.indicator(name, level)));
      } else {
        names.add(name);
      }
    }
    if (names.isEmpty()) {
      throw new InvalidInputException(
          file + ": no column is left, since each of --categorical has just one level");
    }
    ModelColumns columns =
        new ModelColumns(names.size(), List.copyOf(names), Collections.unmodifiableMap(levels));
    // A model finds its columns again by name alone.
    List<String> sources = columns.sources();
    if (sources.size() != features.values().columns()
        || columns.indicators().size() != levels.values().stream().mapToInt(List::size).sum()
        || sources.stream().filter(levels::containsKey).count() != levels.size()) {
      throw new InvalidInputException(
          file
              + ": a column of --categorical, or one of its indicators, has the name of another column; rename one");
    }
    return columns;
  }

  /**
   * The matrix of these columns. The features must be its {@link ModelColumns#sources}, with those
   * of numbers in order. A row with a missing level gets a NaN, if {@code allowMissing}.
   */
  public static LocalMatrix expand(
      String file, ColumnGroup features, ModelColumns columns, boolean allowMissing) {
    Indicators indicators = new Indicators(file, features, columns, allowMissing);
    int sources = features.values().columns();
    return features.values() instanceof SparseMatrix
            || sources <= SPARSE_UP_TO_FILL * columns.count()
        ? indicators.sparse()
        : indicators.dense();
  }

  private Indicators(
      String file, ColumnGroup features, ModelColumns columns, boolean allowMissing) {
    values = features.values();
    width = columns.count();
    numbers = new int[values.columns()];
    Map<String, String> owners = columns.indicators();
    Map<String, Integer> places = new HashMap<>();
    IntStream.range(0, width).forEach(j -> places.put(columns.names().get(j), j));
    Iterator<Integer> next =
        IntStream.range(0, width)
            .filter(j -> !owners.containsKey(columns.names().get(j)))
            .iterator();
    for (int j = 0; j < numbers.length; j++) {
      numbers[j] = features.coded().containsKey(j) ? NOWHERE : next.next();
      if (numbers[j] == NOWHERE) {
        String name = features.name(j);
        List<String> levels = Objects.requireNonNull(columns.levels().get(name));
        Map<String, Integer> known = new LinkedHashMap<>();
        levels.forEach(
            level ->
                known.put(
                    level, places.getOrDefault(ModelColumns.indicator(name, level), NOWHERE)));
        ones.add(destinations(file, features, j, known, allowMissing));
      }
    }
  }

  private static int[] destinations(
      String file,
      ColumnGroup features,
      int column,
      Map<String, Integer> known,
      boolean allowMissing) {
    double[] codes = features.values().column(column);
    Map<Double, Integer> seen =
        new HashMap<>(allowMissing ? Map.of(Double.NaN, UNKNOWN) : Map.of());
    int[] destinations = new int[codes.length];
    for (int i = 0; i < codes.length; i++) {
      double code = codes[i];
      Integer destination =
          seen.computeIfAbsent(
              code,
              unseen -> Double.isFinite(code) ? known.get(features.level(column, code)) : null);
      if (destination == null) {
        throw new InvalidInputException(
            file
                + ", row "
                + (i + 1)
                + " of the data, column "
                + Messages.quote(features.name(column))
                + ": "
                + (Double.isFinite(code)
                    ? "the model has no level "
                        + Messages.quote(features.level(column, code))
                        + ", only "
                        + Messages.list(known.keySet().stream().map(Messages::quote).toList())
                    : code
                        + " is not a level"
                        + (Double.isNaN(code) ? "; pass --missing drop" : "")));
      }
      destinations[i] = destination;
    }
    return destinations;
  }

  private interface EntrySink {
    void add(int column, double value);
  }

  private void expandRow(int row, double[] scratch, EntrySink into) {
    if (values instanceof SparseMatrix sparse) {
      for (int p = sparse.rowStart(row); p < sparse.rowStart(row + 1); p++) {
        addNumber(sparse.columnIndex(p), sparse.value(p), into);
      }
    } else {
      values.copyRow(row, scratch);
      for (int j = 0; j < scratch.length; j++) {
        addNumber(j, scratch[j], into);
      }
    }
    for (int[] destinations : ones) {
      if (destinations[row] == UNKNOWN) {
        into.add(0, Double.NaN);
      } else if (destinations[row] != NOWHERE) {
        into.add(destinations[row], 1);
      }
    }
  }

  private void addNumber(int column, double value, EntrySink into) {
    if (numbers[column] != NOWHERE && value != 0) {
      into.add(numbers[column], value);
    }
  }

  private LocalMatrix sparse() {
    SparseMatrix.Builder matrix = SparseMatrix.builder();
    double[] scratch = new double[numbers.length];
    IntStream.range(0, values.rowCount())
        .forEach(i -> expandRow(i, scratch, (j, value) -> matrix.add(i, j, value)));
    return matrix.build(values.rowCount(), width);
  }

  private LocalMatrix dense() {
    return Matrices.generate(
        values.rowCount(),
        width,
        (first, count, into, offset) -> {
          double[] scratch = new double[numbers.length];
          for (int i = 0; i < count; i++) {
            int start = offset + i * width;
            expandRow(first + i, scratch, (j, value) -> into[start + j] += value);
          }
        });
  }
}
