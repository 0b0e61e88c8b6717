package io.github.hessketch.data.internal.read;

import io.github.hessketch.data.internal.ColumnGroup;
import io.github.hessketch.data.internal.Limits;
import io.github.hessketch.data.internal.Matrices;
import io.github.hessketch.data.internal.Messages;
import io.github.hessketch.data.internal.ModelColumns;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.SparseMatrix;
import io.github.hessketch.linalg.TableSchema;
import io.github.hessketch.linalg.UnknownLevels;
import io.github.hessketch.linalg.internal.support.Memory;
import io.github.hessketch.linalg.internal.support.Threads;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Replaces each categorical column by a column of 0 and 1 for each of its levels. */
public final class Indicators {
  /** A sparse entry costs several dense ones in a pass, so a fuller matrix is better kept dense. */
  private static final double SPARSE_UP_TO_FILL = 0.2;

  /** Rows that a thread takes at a time: enough work to be worth waking it. */
  private static final int BLOCK_ROWS = 1 << 14;

  /** As a destination: a level without a column. */
  private static final int NOWHERE = -1;

  /** As a destination: a level that makes its row NaN. */
  private static final int UNKNOWN = -2;

  private final String file;
  private final ColumnGroup features;
  private final LocalMatrix values;
  private final String decimal;
  private final List<String> notes;
  private final @Nullable CodedColumn[] coded;

  /** Where each column of numbers goes. */
  private final int[] numbers;

  /** For each categorical column, where each of its words has its 1. */
  private final int[] @Nullable [] ones;

  /** Takes the columns with their decimal mark, if that is known, and a list to add notes to. */
  public Indicators(String file, ColumnGroup features, String decimal, List<String> notes) {
    this.file = file;
    this.features = features;
    this.decimal = decimal;
    this.notes = notes;
    values = features.values();
    coded = new CodedColumn[values.columns()];
    numbers = new int[coded.length];
    ones = new int[coded.length][];
    List<Integer> columns = List.copyOf(features.coded().keySet());
    CodedColumn[] all = CodedColumn.of(file, features, columns);
    IntStream.range(0, all.length).forEach(k -> coded[columns.get(k)] = all[k]);
  }

  /** The columns that these features make, with the indicators in their column's place. */
  public ModelColumns columns(boolean dropFirstLevel) {
    List<String> names = new ArrayList<>();
    Map<String, List<String>> levels = new LinkedHashMap<>();
    for (int j = 0; j < coded.length; j++) {
      String name = features.name(j);
      CodedColumn column = coded[j];
      if (column != null) {
        List<String> all = column.levels(decimal, notes);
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
    if (sources.size() != coded.length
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
   * of numbers in order.
   *
   * @param incomplete the rows that get no prediction anyway, and so may have any level or none
   */
  public LocalMatrix expand(ModelColumns columns, UnknownLevels unknown, BitSet incomplete) {
    int width = columns.count();
    Map<String, String> owners = columns.indicators();
    Map<String, Integer> places = new HashMap<>();
    IntStream.range(0, width).forEach(j -> places.put(columns.names().get(j), j));
    Iterator<Integer> next =
        IntStream.range(0, width)
            .filter(j -> !owners.containsKey(columns.names().get(j)))
            .iterator();
    List<TableSchema.Column> fitted =
        columns.schema() == null ? List.of() : columns.schema().predictors();
    for (int j = 0; j < coded.length; j++) {
      CodedColumn column = coded[j];
      numbers[j] = column == null ? next.next() : NOWHERE;
      if (column != null) {
        List<String> levels = Objects.requireNonNull(columns.levels().get(column.name));
        int[] ofLevel =
            levels.stream()
                .mapToInt(
                    level ->
                        places.getOrDefault(ModelColumns.indicator(column.name, level), NOWHERE))
                .toArray();
        List<String> dropped = fitted.isEmpty() ? List.of() : fitted.get(j).droppedLevels();
        ones[j] = destinations(column, levels, ofLevel, dropped, unknown, incomplete);
      }
    }
    return values instanceof SparseMatrix || coded.length <= SPARSE_UP_TO_FILL * width
        ? sparse(width)
        : dense(width);
  }

  /**
   * A level that only the fit's dropped rows had is no error, or that file could not be predicted.
   */
  private int[] destinations(
      CodedColumn column,
      List<String> levels,
      int[] ofLevel,
      List<String> dropped,
      UnknownLevels unknown,
      BitSet incomplete) {
    int[] found = column.findIn(levels, decimal);
    int[] excused = column.findIn(dropped, decimal);
    int instead = unknown == UnknownLevels.BASE && ofLevel.length > 0 ? ofLevel[0] : UNKNOWN;
    boolean allKnown = !column.anyMissing() && Arrays.stream(found).allMatch(level -> level >= 0);
    BitSet strangers = new BitSet();
    for (int i = 0; !allKnown && i < column.codes.length; i++) {
      int code = column.codes[i];
      if (incomplete.get(i) || (code != CodedColumn.MISSING && found[code] >= 0)) {
        continue;
      }
      if (code == CodedColumn.MISSING) {
        throw column.error(i, "NaN is not a level; pass --missing drop");
      }
      if (unknown == UnknownLevels.ERROR && excused[code] < 0) {
        throw column.error(
            i,
            "the model has no level "
                + Messages.quote(column.words.get(code))
                + ", only "
                + Messages.list(levels.stream().map(Messages::quote).toList())
                + "; to go on, pass --unknown-levels nan or base");
      }
      strangers.set(i);
    }
    if (!strangers.isEmpty()) {
      int first = strangers.nextSetBit(0);
      notes.add(
          file
              + (instead == UNKNOWN
                  ? ": no prediction for "
                  : ": took the level " + Messages.quote(levels.get(0)) + " for ")
              + Messages.count(strangers.cardinality(), "row")
              + " with a level that was not fitted; the first is "
              + Messages.quote(column.words.get(column.codes[first]))
              + " in "
              + column.place(first));
    }
    return Arrays.stream(found).map(level -> level < 0 ? instead : ofLevel[level]).toArray();
  }

  /** Writes a row's entries from position {@code start} on, and returns the position after them. */
  private int expandRow(int row, double[] scratch, int[] columns, double[] entries, int start) {
    int at = start;
    if (values instanceof SparseMatrix sparse) {
      for (int p = sparse.rowStart(row); p < sparse.rowStart(row + 1); p++) {
        at = put(numbers[sparse.columnIndex(p)], sparse.value(p), columns, entries, at);
      }
      for (int j : features.coded().keySet()) {
        at = put(one(j, row), 1, columns, entries, at);
      }
      return at;
    }
    values.copyRow(row, scratch);
    for (int j = 0; j < scratch.length; j++) {
      boolean number = numbers[j] != NOWHERE;
      at = put(number ? numbers[j] : one(j, row), number ? scratch[j] : 1, columns, entries, at);
    }
    return at;
  }

  private int one(int column, int row) {
    int code = Objects.requireNonNull(coded[column]).codes[row];
    return code == CodedColumn.MISSING ? UNKNOWN : Objects.requireNonNull(ones[column])[code];
  }

  private static int put(int column, double value, int[] columns, double[] entries, int at) {
    if (column == NOWHERE || value == 0) {
      return at;
    }
    columns[at] = Math.max(column, 0);
    entries[at] = column == UNKNOWN ? Double.NaN : value;
    return at + 1;
  }

  /** Counts each row's entries first, so that threads can write them straight to their places. */
  private LocalMatrix sparse(int width) {
    int rows = values.rowCount();
    int[] starts = new int[rows + 1];
    int blocks = (rows - 1) / BLOCK_ROWS + 1;
    Threads.forEach(
        blocks,
        Threads.available(),
        block -> {
          double[] scratch = new double[coded.length];
          int[] columns = new int[coded.length];
          double[] entries = new double[coded.length];
          for (int i = block * BLOCK_ROWS; i < Math.min(rows, (block + 1L) * BLOCK_ROWS); i++) {
            starts[i + 1] = expandRow(i, scratch, columns, entries, 0);
          }
        });
    long total = Arrays.stream(starts).asLongStream().sum();
    if (total > Limits.ENTRIES) {
      throw new InvalidInputException(
          file
              + ": with its indicators it has more than the limit of "
              + Limits.ENTRIES
              + " entries");
    }
    Memory.require(12 * total, "the matrix of indicators");
    for (int i = 0; i < rows; i++) {
      starts[i + 1] += starts[i];
    }
    int[] columns = new int[starts[rows]];
    double[] entries = new double[starts[rows]];
    Threads.forEach(
        blocks,
        Threads.available(),
        block -> {
          double[] scratch = new double[coded.length];
          for (int i = block * BLOCK_ROWS; i < Math.min(rows, (block + 1L) * BLOCK_ROWS); i++) {
            expandRow(i, scratch, columns, entries, starts[i]);
          }
        });
    return SparseMatrix.csr(rows, width, starts, columns, entries);
  }

  private LocalMatrix dense(int width) {
    return Matrices.generate(
        values.rowCount(),
        width,
        (first, count, into, offset) -> {
          double[] scratch = new double[coded.length];
          int[] columns = new int[coded.length];
          double[] entries = new double[coded.length];
          for (int i = 0; i < count; i++) {
            for (int p = expandRow(first + i, scratch, columns, entries, 0) - 1; p >= 0; p--) {
              into[offset + i * width + columns[p]] += entries[p];
            }
          }
        });
  }
}
