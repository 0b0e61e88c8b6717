package io.github.hessketch.linalg.internal;

import io.github.hessketch.linalg.internal.support.Memory;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Copies some columns of a matrix, which keeps its kind of storage. */
final class ColumnCopy {
  /** A copy takes at most this share of the heap, which may also hold the matrix and a factor. */
  private static final double HEAP_SHARE = 0.125;

  private ColumnCopy() {}

  /** Takes the columns in rising order. Returns null if there is no room for them. */
  static @Nullable Storage of(Storage storage, int[] columns, int threads) {
    return storage instanceof SparseStorage sparse
        ? ofSparse(sparse, columns)
        : ofDense(storage, columns, threads);
  }

  /** Copies them from one tile, into the same rows each time. */
  static TileRows ofTile(TileRows rows, int[] columns, int capacity, @Nullable TileRows reusable) {
    if (rows instanceof SparseRows sparse) {
      SparseRows copy =
          reusable instanceof SparseRows last
              ? last
              : new SparseRows(capacity, columns.length, new int[0], new double[0]);
      copyTile(sparse, columns, copy);
      return copy;
    }
    DenseRows copy =
        reusable instanceof DenseRows last ? last : new DenseRows(capacity, columns.length);
    double[] entries = reusable == null ? new double[capacity * columns.length] : copy.arrays[0];
    copy.count = rows.count;
    copy.pointAt(entries);
    copyDense(rows, columns, entries, 0);
    return copy;
  }

  private static void copyTile(SparseRows rows, int[] columns, SparseRows copy) {
    copy.count = rows.count;
    for (int i = 0, next = 0; i < rows.count; i++) {
      int most = next + rows.ends[i] - rows.starts[i];
      if (copy.entries.length < most) {
        copy.indices = Arrays.copyOf(copy.indices, 2 * most);
        copy.entries = Arrays.copyOf(copy.entries, 2 * most);
      }
      copy.starts[i] = next;
      for (int p = rows.starts[i]; p < rows.ends[i]; p++) {
        int place = Arrays.binarySearch(columns, rows.indices[p]);
        if (place >= 0) {
          copy.indices[next] = place;
          copy.entries[next++] = rows.entries[p];
        }
      }
      copy.ends[i] = next;
    }
  }

  private static void copyDense(TileRows rows, int[] columns, double[] into, int offset) {
    for (int i = 0; i < rows.count; i++) {
      double[] values = rows.values(i);
      int from = rows.start(i);
      int to = offset + i * columns.length;
      for (int j = 0; j < columns.length; j++) {
        into[to + j] = values[from + columns[j]];
      }
    }
  }

  private static @Nullable Storage ofDense(Storage storage, int[] columns, int threads) {
    int k = columns.length;
    long size = (long) storage.rows() * k;
    if (size > Integer.MAX_VALUE / 2 || !Memory.fits(8 * size / HEAP_SHARE)) {
      return null;
    }
    double[] copy = new double[(int) size];
    new LocalSource(storage)
        .forEachTile(threads, tile -> copyDense(tile.rows(), columns, copy, (int) tile.row(0) * k));
    return DenseStorage.blocks(storage.rows(), k, new double[][] {copy}, 31);
  }

  private static @Nullable Storage ofSparse(SparseStorage storage, int[] columns) {
    int[] places = new int[storage.columns()];
    Arrays.fill(places, -1);
    for (int j = 0; j < columns.length; j++) {
      places[columns[j]] = j;
    }
    // Whether an entry is kept cannot be predicted, so the sign bit counts it without a branch.
    int size = 0;
    for (int p = 0; p < storage.nonzeros(); p++) {
      size += ~places[storage.columnIndex(p)] >>> 31;
    }
    if (!Memory.fits(12.0 * size / HEAP_SHARE)) {
      return null;
    }
    int[] starts = new int[storage.rows() + 1];
    int[] indices = new int[size + 1];
    double[] values = new double[size + 1];
    for (int i = 0, next = 0; i < storage.rows(); i++) {
      for (int p = storage.rowStart(i), end = storage.rowStart(i + 1); p < end; p++) {
        int place = places[storage.columnIndex(p)];
        indices[next] = place;
        values[next] = storage.value(p);
        next += ~place >>> 31;
      }
      starts[i + 1] = next;
    }
    return new SparseStorage(storage.rows(), columns.length, starts, indices, values);
  }
}
