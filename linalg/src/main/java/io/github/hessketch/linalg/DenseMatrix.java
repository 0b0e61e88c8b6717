package io.github.hessketch.linalg;

import io.github.hessketch.linalg.internal.DenseStorage;
import io.github.hessketch.linalg.internal.Storage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** A dense matrix, held in row blocks so that it may have more than 2^31 entries. */
public final class DenseMatrix extends LocalMatrix {
  /** 256 kB a block: below the size at which G1 rounds an array up to whole regions. */
  private static final int BLOCK_ENTRIES = 1 << 15;

  private final DenseStorage storage;

  /** Supplies rows on demand. Several threads may call it at once. */
  @FunctionalInterface
  public interface RowReader {
    /** Writes {@code count} rows, one after another, to the start of {@code into}. */
    void read(int firstRow, int count, double[] into);
  }

  private DenseMatrix(DenseStorage storage) {
    super(storage.rows(), storage.columns());
    this.storage = storage;
  }

  /** Wraps entries in row-major order without copying them. */
  public static DenseMatrix wrap(double[] rowMajor, int rows, int columns) {
    requireEntries(rowMajor.length, rows, columns);
    return new DenseMatrix(DenseStorage.blocks(rows, columns, new double[][] {rowMajor}, 31));
  }

  /** Wraps floats in row-major order without copying them. All arithmetic on them is in double. */
  public static DenseMatrix wrap(float[] rowMajor, int rows, int columns) {
    requireEntries(rowMajor.length, rows, columns);
    return new DenseMatrix(DenseStorage.floats(rows, columns, rowMajor));
  }

  private static void requireEntries(int entries, int rows, int columns) {
    if (entries < (long) rows * columns) {
      throw new InvalidInputException(
          entries + " entries are too few for a " + rows + " x " + columns + " matrix");
    }
  }

  /** Makes a matrix that holds nothing and reads its rows in every pass, as from a memory map. */
  public static DenseMatrix backedBy(int rows, int columns, RowReader reader) {
    DenseStorage.Reader read = reader instanceof DenseStorage.Reader own ? own : reader::read;
    return new DenseMatrix(DenseStorage.streamed(rows, columns, read));
  }

  /** Starts a matrix whose row count need not be known. */
  public static Builder builder(int columns) {
    return new Builder(columns);
  }

  static DenseMatrix ofRows(double[][] rows) {
    int columns = rows.length == 0 ? 0 : rows[0].length;
    for (int i = 0; i < rows.length; i++) {
      if (rows[i].length != columns) {
        throw new InvalidInputException(
            "row " + (i + 1) + " has " + rows[i].length + " entries, but row 1 has " + columns);
      }
    }
    return new DenseMatrix(DenseStorage.blocks(rows.length, columns, rows.clone(), 0));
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
  void copyTo(double[] into) {
    storage.copyTo(into);
  }

  @Override
  Storage storage() {
    return storage;
  }

  /** Collects rows. */
  public static final class Builder {
    private final int columns;
    private final int blockShift;
    private final List<double[]> blocks = new ArrayList<>();
    private int rows;

    private Builder(int columns) {
      if (columns < 1) {
        throw new InvalidInputException("a matrix needs at least one column, not " + columns);
      }
      this.columns = columns;
      blockShift = 31 - Integer.numberOfLeadingZeros(Math.max(1, BLOCK_ENTRIES / columns));
    }

    /** Copies the first d entries of {@code row} as the next row. */
    public Builder addRow(double[] row) {
      if (row.length < columns) {
        throw new InvalidInputException(
            "row " + (rows + 1) + " has " + row.length + " entries instead of " + columns);
      }
      if (rows == Integer.MAX_VALUE) {
        throw new InvalidInputException("a matrix in one JVM has at most 2^31 - 1 rows");
      }
      int offset = (rows & ((1 << blockShift) - 1)) * columns;
      if (offset == 0) {
        blocks.add(new double[columns << blockShift]);
      }
      System.arraycopy(row, 0, blocks.get(blocks.size() - 1), offset, columns);
      rows++;
      return this;
    }

    /** Returns the rows added so far. */
    public DenseMatrix build() {
      double[][] arrays = blocks.toArray(new double[0][]);
      int used = (rows & ((1 << blockShift) - 1)) * columns;
      if (used > 0) {
        arrays[arrays.length - 1] = Arrays.copyOf(arrays[arrays.length - 1], used);
      }
      return new DenseMatrix(DenseStorage.blocks(rows, columns, arrays, blockShift));
    }
  }
}
