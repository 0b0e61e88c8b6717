package io.github.hessketch.models.internal;

import io.github.hessketch.linalg.internal.SparseRows;
import io.github.hessketch.linalg.internal.Tile;
import io.github.hessketch.linalg.internal.TileRows;
import io.github.hessketch.linalg.internal.kernel.Kernels;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A copy of one row of sqrt(W) [A B], sparse if A is. Longer rows rank higher, and of equal ones
 * the earlier.
 */
final class LongRow implements Comparable<LongRow>, Serializable {
  private static final long serialVersionUID = 1L;

  private long index;
  private double length;
  private double[] entries = {};
  private int @Nullable [] columns;

  /** Returns the norm of a tile's weighted row, without its targets. */
  static double length(Tile tile, int i) {
    TileRows rows = tile.rows();
    double squares = rows.squaredNorm(i);
    boolean representable = squares >= Double.MIN_NORMAL && squares <= Double.MAX_VALUE;
    return tile.root(i)
        * (representable
            ? Math.sqrt(squares)
            : Vectors.norm(Arrays.copyOfRange(rows.values(i), rows.start(i), rows.end(i))));
  }

  /** Scores rows by their length, and rules out those that have none. */
  static void scoreByLength(Tile tile, double[] scores) {
    for (int i = 0; i < tile.count(); i++) {
      double length = length(tile, i);
      scores[i] = length > 0 ? length : -1;
    }
  }

  long index() {
    return index;
  }

  boolean ranksBelow(double otherLength, long otherIndex) {
    return length < otherLength || (length == otherLength && index > otherIndex);
  }

  @Override
  public int compareTo(LongRow other) {
    return length != other.length
        ? Double.compare(length, other.length)
        : Long.compare(other.index, index);
  }

  /** Becomes a copy of a tile's row. */
  void copy(Tile tile, int i, double rowLength, int outputs) {
    index = tile.row(i);
    length = rowLength;
    TileRows rows = tile.rows();
    if (rows.stored() instanceof SparseRows) {
      copySparse(rows, i, tile.root(i), outputs);
    } else {
      if (entries.length == 0) {
        entries = new double[rows.columns + outputs];
      }
      rows.copyRow(i, tile.root(i), entries, 0);
    }
    for (int c = 0; c < outputs; c++) {
      entries[entries.length - outputs + c] = tile.root(i) * tile.targets(c)[i];
    }
  }

  private void copySparse(TileRows rows, int i, double root, int outputs) {
    TileRows stored = rows.stored();
    int ones = rows.columns - stored.columns;
    int[] places = new int[ones + stored.end(i) - stored.start(i) + outputs];
    entries = new double[places.length];
    Arrays.fill(entries, 0, ones, root);
    int k = ones;
    for (int p = stored.start(i); p < stored.end(i); p++, k++) {
      places[k] = ones + stored.column(i, p);
      entries[k] = root * stored.values(i)[p];
    }
    for (int c = 0; c < outputs; c++) {
      places[k + c] = rows.columns + c;
    }
    columns = places;
  }

  /** Adds a multiple of this row to the entries of an array from {@code offset}. */
  void addTo(double factor, double[] sum, int offset) {
    if (columns == null) {
      Kernels.get().axpy(factor, entries, 0, sum, offset, entries.length);
      return;
    }
    for (int k = 0; k < columns.length; k++) {
      sum[offset + columns[k]] += factor * entries[k];
    }
  }
}
