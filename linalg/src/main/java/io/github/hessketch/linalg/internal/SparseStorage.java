package io.github.hessketch.linalg.internal;

import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.support.Memory;
import java.util.Arrays;

/** Compressed sparse rows whose columns rise strictly within each row. */
public final class SparseStorage extends Storage {
  private final int[] starts;
  private final int[] indices;
  private final double[] values;

  SparseStorage(int rows, int columns, int[] starts, int[] indices, double[] values) {
    super(rows, columns);
    this.starts = starts;
    this.indices = indices;
    this.values = values;
  }

  /** Validates compressed rows, and sorts and sums a copy if they need it. */
  public static SparseStorage checked(
      int rows, int columns, int[] starts, int[] indices, double[] values) {
    if (rows < 0 || starts.length <= rows || starts[0] != 0) {
      throw new InvalidInputException(
          "a sparse matrix of " + rows + " rows needs one more row start, the first being 0");
    }
    boolean canonical = true;
    for (int i = 0; i < rows; i++) {
      if (starts[i + 1] < starts[i] || starts[i + 1] > Math.min(indices.length, values.length)) {
        throw new InvalidInputException(
            "row " + (i + 1) + " of the sparse matrix ends before its start or past the entries");
      }
      for (int p = starts[i]; p < starts[i + 1]; p++) {
        if (indices[p] < 0 || indices[p] >= columns) {
          throw new InvalidInputException(
              "row " + (i + 1) + ": index " + indices[p] + " is outside " + columns + " columns");
        }
        canonical &= p == starts[i] || indices[p] > indices[p - 1];
      }
    }
    SparseStorage storage = new SparseStorage(rows, columns, starts, indices, values);
    return canonical ? storage : storage.sortedAndSummed();
  }

  private SparseStorage sortedAndSummed() {
    int size = starts[rows()];
    Memory.require(32L * size + 8L * rows(), "sorting a sparse matrix");
    int[] newStarts = new int[rows() + 1];
    int[] newIndices = new int[size];
    double[] newValues = new double[size];
    int next = 0;
    for (int i = 0; i < rows(); i++) {
      long[] keys = new long[starts[i + 1] - starts[i]];
      for (int p = starts[i]; p < starts[i + 1]; p++) {
        keys[p - starts[i]] = (long) indices[p] << 32 | p;
      }
      Arrays.sort(keys);
      for (long key : keys) {
        int position = (int) key;
        if (next == newStarts[i] || newIndices[next - 1] != indices[position]) {
          newIndices[next++] = indices[position];
        }
        newValues[next - 1] += values[position];
      }
      newStarts[i + 1] = next;
    }
    return new SparseStorage(rows(), columns(), newStarts, newIndices, newValues);
  }

  /** Returns a transposed copy. */
  public SparseStorage transpose() {
    int size = starts[rows()];
    Memory.require(24L * size + 8L * columns(), "transposing a sparse matrix");
    int[] newStarts = new int[columns() + 1];
    for (int p = 0; p < size; p++) {
      newStarts[indices[p] + 1]++;
    }
    for (int j = 0; j < columns(); j++) {
      newStarts[j + 1] += newStarts[j];
    }
    int[] next = Arrays.copyOf(newStarts, columns());
    int[] newIndices = new int[size];
    double[] newValues = new double[size];
    for (int i = 0; i < rows(); i++) {
      for (int p = starts[i]; p < starts[i + 1]; p++) {
        int position = next[indices[p]]++;
        newIndices[position] = i;
        newValues[position] = values[p];
      }
    }
    return new SparseStorage(columns(), rows(), newStarts, newIndices, newValues);
  }

  /** Returns the position of a row's first entry; row n gives the end. */
  public int rowStart(int row) {
    return starts[row];
  }

  /** Returns the column of the entry at a position. */
  public int columnIndex(int position) {
    return indices[position];
  }

  /** Returns the entry at a position. */
  public double value(int position) {
    return values[position];
  }

  @Override
  public long nonzeros() {
    return starts[rows()];
  }

  @Override
  public void copyRow(int row, double[] into) {
    Arrays.fill(into, 0, columns(), 0);
    for (int p = starts[row]; p < starts[row + 1]; p++) {
      into[indices[p]] = values[p];
    }
  }

  @Override
  boolean randomAccess() {
    return true;
  }

  @Override
  TileRows newRows(int capacity) {
    return new SparseRows(capacity, columns(), indices, values);
  }

  @Override
  void load(Tile tile, TileRows rows) {
    SparseRows sparse = (SparseRows) rows;
    for (int i = 0; i < sparse.count; i++) {
      sparse.starts[i] = starts[tile.stored[i]];
      sparse.ends[i] = starts[tile.stored[i] + 1];
    }
  }
}
