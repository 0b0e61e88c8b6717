package io.github.hessketch.data.internal.family;

import io.github.hessketch.data.internal.ColumnGroup;
import io.github.hessketch.data.internal.ColumnRole;
import io.github.hessketch.data.internal.FileContents;
import io.github.hessketch.data.internal.LastLoaded;
import io.github.hessketch.data.internal.Messages;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.RowKeys;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** Makes a family of tables with different rows, by giving each key that occurs in any a row. */
public final class KeyedTables {
  private KeyedTables() {}

  /**
   * One problem.
   *
   * @param keys those of the rows that are not {@code dropped}
   */
  public record Table(
      LocalMatrix matrix, @Nullable LocalMatrix targets, RowKeys keys, BitSet dropped) {
    public Table {
      int rows = matrix.rowCount() - dropped.cardinality();
      if (keys.size() != rows || keys.tableRows().isPresent()) {
        throw new InvalidInputException(
            "a table of " + rows + " rows needs as many row keys, not " + keys);
      }
    }

    static Table of(FileContents file, BitSet dropped) {
      ColumnGroup targets = file.targets();
      return new Table(
          file.matrix(), targets == null ? null : targets.values(), keysOf(file, dropped), dropped);
    }

    private int[] placesIn(RowKeys roster) {
      int[] found = keys.rowsIn(roster);
      if (Arrays.stream(found).anyMatch(place -> place < 0)) {
        throw new InvalidInputException(
            "a table has gained keys since its family was opened; open it again");
      }
      int[] places = new int[matrix.rowCount()];
      for (int row = 0, next = 0; row < places.length; row++) {
        places[row] = dropped.get(row) ? Roster.DROPPED : found[next++];
      }
      return places;
    }
  }

  /** Returns the keys in a file's key column, without those of some rows. */
  static RowKeys keysOf(FileContents file, BitSet dropped) {
    List<String> words = Objects.requireNonNull(file.groups().get(ColumnRole.KEYS)).words();
    try {
      return RowKeys.of(
          IntStream.range(0, words.size())
              .filter(row -> !dropped.get(row))
              .mapToObj(words::get)
              .toList());
    } catch (InvalidInputException e) {
      String place = dropped.isEmpty() ? "" : ", counting the rows that were not dropped";
      throw new InvalidInputException(file.name() + place + ": " + e.getMessage(), e);
    }
  }

  /** Loads every table once, to learn its keys. The rows come in the order of first appearance. */
  public static FamilySource family(int size, IntFunction<Table> loader, List<String> notes) {
    IntFunction<Table> tables = new LastLoaded<>(loader);
    Table first = tables.apply(0);
    RowKeys union = first.keys;
    int fewest = union.size();
    for (int index = 1; index < size; index++) {
      RowKeys keys = tables.apply(index).keys;
      union = union(union, keys);
      fewest = Math.min(fewest, keys.size());
    }
    RowKeys roster = union;
    int rows = roster.size();
    List<String> noted = new ArrayList<>(notes);
    if (fewest < rows) {
      noted.add(
          "the tables have "
              + Messages.count(rows, "key")
              + " between them, and the shortest has "
              + fewest);
    }
    IntFunction<LocalMatrix> matrices =
        index -> {
          Table table = tables.apply(index);
          return Roster.spread(table.matrix, table.placesIn(roster), rows);
        };
    IntFunction<DMatrixRMaj> targets =
        index -> {
          Table table = tables.apply(index);
          return Roster.spreadTargets(
              Objects.requireNonNull(table.targets), table.placesIn(roster), rows);
        };
    return new FamilySource(
        size,
        rows,
        first.matrix.columns(),
        0,
        matrices,
        first.targets == null ? null : targets,
        noted,
        new Roster(roster, index -> tables.apply(index).placesIn(roster)));
  }

  private static RowKeys union(RowKeys known, RowKeys more) {
    int[] rows = more.rowsIn(known);
    long[] hashes = more.hashes();
    long[] added =
        IntStream.range(0, rows.length)
            .filter(row -> rows[row] < 0)
            .mapToLong(row -> hashes[row])
            .toArray();
    return added.length == 0
        ? known
        : RowKeys.ofHashes(
            LongStream.concat(Arrays.stream(known.hashes()), Arrays.stream(added)).toArray());
  }
}
