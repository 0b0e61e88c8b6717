package io.github.hessketch.linalg.internal;

import io.github.hessketch.linalg.internal.support.Memory;
import java.util.Arrays;

/** Copies some columns of a matrix, which keeps its kind of storage. */
final class ColumnCopy {
  private ColumnCopy() {}

  /** Takes the columns in rising order. */
  static Storage of(Storage storage, int[] columns) {
    return storage instanceof SparseStorage sparse
        ? ofSparse(sparse, columns)
        : ofDense(storage, columns);
  }

  private static Storage ofDense(Storage storage, int[] columns) {
    int k = columns.length;
    double[] copy = Memory.matrix(storage.rows(), k, "a working set of columns").data;
    new LocalSource(storage)
        .forEachTile(
            tile -> {
              for (int i = 0; i < tile.count(); i++) {
                double[] values = tile.rows().values(i);
                int from = tile.rows().start(i);
                int to = (int) tile.row(i) * k;
                for (int j = 0; j < k; j++) {
                  copy[to + j] = values[from + columns[j]];
                }
              }
            });
    return DenseStorage.blocks(storage.rows(), k, new double[][] {copy}, 31);
  }

  private static Storage ofSparse(SparseStorage storage, int[] columns) {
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
    Memory.require(12L * size, "a working set of columns");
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
