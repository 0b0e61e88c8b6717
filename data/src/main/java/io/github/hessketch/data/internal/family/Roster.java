package io.github.hessketch.data.internal.family;

import io.github.hessketch.data.internal.Matrices;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.RowKeys;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a family whose problems need not all have all of them.
 *
 * @param keys the key of each of the family's rows, if it has keys
 * @param places for a problem, the family's row for each row of its own table, or {@link #DROPPED}
 */
public record Roster(@Nullable RowKeys keys, IntFunction<int[]> places) {
  /** The place of a row that has a missing value. */
  public static final int DROPPED = -1;

  /** Returns the places of rows that stay where they are, unless they are dropped. */
  static int[] inPlace(int rows, BitSet dropped) {
    return IntStream.range(0, rows).map(row -> dropped.get(row) ? DROPPED : row).toArray();
  }

  /** Returns, rising, the places that all problems fill. */
  int[] neverDropped(int problems, int rows) {
    int[] counts = new int[rows];
    for (int problem = 0; problem < problems; problem++) {
      Arrays.stream(places.apply(problem)).filter(at -> at != DROPPED).forEach(at -> counts[at]++);
    }
    return IntStream.range(0, rows).filter(at -> counts[at] == problems).toArray();
  }

  /** Moves a table's rows to their places. A place without a row is zero, and adds no curvature. */
  public static LocalMatrix spread(LocalMatrix table, int[] places, int rows) {
    int[] sources = sources(places, rows, Matrices.ZEROS);
    boolean same =
        places.length == rows && IntStream.range(0, rows).allMatch(row -> sources[row] == row);
    return same ? table : Matrices.rows(table, sources);
  }

  /** Moves targets to their places. A place without a row repeats one, to have a valid label. */
  public static DMatrixRMaj spreadTargets(LocalMatrix targets, int[] places, int rows) {
    if (targets.rowCount() != places.length) {
      throw new InvalidInputException(
          "a table of " + places.length + " rows has targets for " + targets.rowCount());
    }
    int valid =
        IntStream.range(0, places.length)
            .filter(row -> places[row] != DROPPED)
            .findFirst()
            .orElse(Matrices.ZEROS);
    return Matrices.rows(targets, sources(places, rows, valid)).toEjml();
  }

  private static int[] sources(int[] places, int rows, int otherwise) {
    int[] sources = new int[rows];
    Arrays.fill(sources, otherwise);
    for (int row = 0; row < places.length; row++) {
      if (places[row] != DROPPED) {
        sources[places[row]] = row;
      }
    }
    return sources;
  }
}
