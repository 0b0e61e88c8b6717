package io.github.hessketch.linalg;

import io.github.hessketch.linalg.internal.SparseStorage;
import io.github.hessketch.linalg.internal.Storage;
import io.github.hessketch.linalg.internal.support.Grouping;
import io.github.hessketch.linalg.internal.support.Memory;
import java.util.Arrays;
import java.util.Objects;

/** A matrix in compressed sparse rows. A pass over it costs O(nnz). */
public final class SparseMatrix extends LocalMatrix {
  private final SparseStorage storage;

  private SparseMatrix(SparseStorage storage) {
    super(storage.rows(), storage.columns());
    this.storage = storage;
  }

  /**
   * Wraps compressed rows: row i has the entries from {@code rowStarts[i]} up to {@code rowStarts[i
   * + 1]}. The arrays are copied only if a row is unsorted or repeats a column; repeats are summed.
   */
  public static SparseMatrix csr(
      int rows, int columns, int[] rowStarts, int[] columnIndices, double[] values) {
    return new SparseMatrix(SparseStorage.checked(rows, columns, rowStarts, columnIndices, values));
  }

  /** Starts a matrix from entries in any order. */
  public static Builder builder() {
    return new Builder();
  }

  /** Returns a transposed copy. */
  public SparseMatrix transpose() {
    return new SparseMatrix(storage.transpose());
  }

  /** Returns the position of a row's first stored entry. Row n gives the number of entries. */
  public int rowStart(int row) {
    return storage.rowStart(row);
  }

  /** Returns the column of the entry at a position. Columns rise within a row. */
  public int columnIndex(int position) {
    return storage.columnIndex(position);
  }

  /** Returns the entry at a position. */
  public double value(int position) {
    return storage.value(position);
  }

  @Override
  public long nonzeros() {
    return storage.nonzeros();
  }

  @Override
  public void copyRow(int row, double[] into) {
    storage.copyRow(Objects.checkIndex(row, rowCount()), into);
  }

  @Override
  Storage storage() {
    return storage;
  }

  /** Collects entries. */
  public static final class Builder {
    private int[] rowIndices = new int[16];
    private int[] columnIndices = new int[16];
    private double[] values = new double[16];
    private int size;

    private Builder() {}

    /** Adds {@code value} to an entry, counted from 0. */
    public Builder add(int row, int column, double value) {
      if (size == values.length) {
        int capacity = (int) Math.min(Memory.LONGEST_ARRAY, size + size / 2L);
        if (capacity == size) {
          throw new InvalidInputException("a sparse matrix holds at most " + size + " entries");
        }
        Memory.require(
            16L * (size + (long) capacity), "a sparse matrix of over " + size + " entries");
        rowIndices = Arrays.copyOf(rowIndices, capacity);
        columnIndices = Arrays.copyOf(columnIndices, capacity);
        values = Arrays.copyOf(values, capacity);
      }
      rowIndices[size] = row;
      columnIndices[size] = column;
      values[size++] = value;
      return this;
    }

    /** Returns the entries added so far, in a matrix of this shape. */
    public SparseMatrix build(int rows, int columns) {
      Memory.require(8L * rows + 32L * size, "a sparse matrix of " + rows + " rows");
      for (int p = 0; p < size; p++) {
        if (rowIndices[p] < 0 || rowIndices[p] >= rows) {
          throw new InvalidInputException(
              "row index " + rowIndices[p] + " is outside a matrix of " + rows + " rows");
        }
      }
      Grouping byRow = Grouping.of(size, rows, p -> rowIndices[p]);
      int[] sortedColumns = new int[size];
      double[] sortedValues = new double[size];
      for (int p = 0; p < size; p++) {
        sortedColumns[p] = columnIndices[byRow.members[p]];
        sortedValues[p] = values[byRow.members[p]];
      }
      return csr(rows, columns, byRow.starts, sortedColumns, sortedValues);
    }
  }
}
