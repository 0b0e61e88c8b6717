package io.github.hessketch.data.internal;

import io.github.hessketch.linalg.DenseMatrix;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.SparseMatrix;
import io.github.hessketch.linalg.internal.support.Memory;
import io.github.hessketch.linalg.internal.support.Threads;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/** Selects from and rearranges matrices. What is sparse stays sparse. */
public final class Matrices {
  /** As a row index: a row of zeros. */
  public static final int ZEROS = -1;

  /** As a row index: a row of NaN. The matrix must be dense. */
  public static final int MISSING = -2;

  /** A larger selection from a dense matrix is a view of it, so that a memory map stays one. */
  private static final long COPIED_ENTRIES = 1 << 22;

  /** Fixed, so that a generated matrix does not depend on the number of threads. */
  private static final int TILE_ROWS = 128;

  /** Below this many entries, waking a thread costs more than it saves. */
  private static final long THREADED_ENTRIES = 1 << 18;

  private static final int TRANSPOSED_ROWS = 8;

  /** Writes consecutive rows, one after another. Several threads may call it at once. */
  public interface Filler {
    void fill(int firstRow, int count, double[] into, int offset);
  }

  private Matrices() {}

  public static DenseMatrix generate(int rows, int columns, Filler filler) {
    long entries = (long) rows * columns;
    Memory.require(Double.BYTES * entries, "a " + rows + " x " + columns + " matrix");
    int tiles = (rows - 1) / TILE_ROWS + 1;
    int threads = entries < THREADED_ENTRIES ? 1 : Threads.available();
    if (entries <= Limits.ENTRIES) {
      double[] values = new double[(int) entries];
      Threads.forEach(
          tiles,
          threads,
          tile -> {
            int first = tile * TILE_ROWS;
            filler.fill(first, Math.min(TILE_ROWS, rows - first), values, first * columns);
          });
      return DenseMatrix.wrap(values, rows, columns);
    }
    double[][] values = new double[rows][];
    Threads.forEach(
        tiles,
        threads,
        tile -> {
          int first = tile * TILE_ROWS;
          int count = Math.min(TILE_ROWS, rows - first);
          double[] block = new double[Math.multiplyExact(count, columns)];
          filler.fill(first, count, block, 0);
          for (int i = 0; i < count; i++) {
            values[first + i] = Arrays.copyOfRange(block, i * columns, (i + 1) * columns);
          }
        });
    return (DenseMatrix) LocalMatrix.of(values);
  }

  public static LocalMatrix transpose(LocalMatrix matrix) {
    if (matrix.rowCount() > Limits.COLUMNS) {
      throw new InvalidInputException(
          "transposed, the matrix would have "
              + matrix.rowCount()
              + " columns; the limit is "
              + Limits.COLUMNS);
    }
    if (matrix instanceof SparseMatrix sparse) {
      return sparse.transpose();
    }
    int rows = matrix.rowCount();
    DMatrixRMaj result = Memory.matrix(matrix.columns(), rows, "the transposed matrix");
    double[][] band = new double[Math.min(TRANSPOSED_ROWS, rows)][matrix.columns()];
    for (int first = 0; first < rows; first += TRANSPOSED_ROWS) {
      int count = Math.min(TRANSPOSED_ROWS, rows - first);
      for (int i = 0; i < count; i++) {
        matrix.copyRow(first + i, band[i]);
      }
      for (int j = 0; j < matrix.columns(); j++) {
        for (int i = 0; i < count; i++) {
          result.data[j * rows + first + i] = band[i][j];
        }
      }
    }
    return LocalMatrix.of(result);
  }

  /** These rows, in this order. */
  public static LocalMatrix rows(LocalMatrix matrix, int[] rows) {
    int[] all = IntStream.range(0, matrix.columns()).toArray();
    return select(matrix, rows.length, i -> rows[i], all);
  }

  /** These different columns, in this order. */
  public static LocalMatrix columns(LocalMatrix matrix, int[] columns) {
    if (columns.length == matrix.columns()
        && IntStream.range(0, columns.length).allMatch(j -> columns[j] == j)) {
      return matrix;
    }
    return select(matrix, matrix.rowCount(), IntUnaryOperator.identity(), columns);
  }

  private static LocalMatrix select(
      LocalMatrix matrix, int rows, IntUnaryOperator rowAt, int[] columns) {
    if (matrix instanceof SparseMatrix sparse) {
      return selectSparse(sparse, rows, rowAt, columns);
    }
    Filler filler =
        (first, count, into, offset) -> {
          double[] row = new double[matrix.columns()];
          for (int i = 0; i < count; i++) {
            int source = rowAt.applyAsInt(first + i);
            if (source < 0) {
              Arrays.fill(row, source == ZEROS ? 0 : Double.NaN);
            } else {
              matrix.copyRow(source, row);
            }
            for (int j = 0, at = offset + i * columns.length; j < columns.length; j++) {
              into[at + j] = row[columns[j]];
            }
          }
        };
    return (long) rows * columns.length <= COPIED_ENTRIES
        ? generate(rows, columns.length, filler)
        : DenseMatrix.backedBy(
            rows, columns.length, (first, count, into) -> filler.fill(first, count, into, 0));
  }

  private static SparseMatrix selectSparse(
      SparseMatrix matrix, int rows, IntUnaryOperator rowAt, int[] columns) {
    int[] newColumn = new int[matrix.columns()];
    Arrays.fill(newColumn, -1);
    for (int j = 0; j < columns.length; j++) {
      newColumn[columns[j]] = j;
    }
    int[] starts = new int[rows + 1];
    for (int i = 0; i < rows; i++) {
      starts[i + 1] = starts[i];
      int row = rowAt.applyAsInt(i);
      for (int p = start(matrix, row), end = end(matrix, row); p < end; p++) {
        starts[i + 1] += newColumn[matrix.columnIndex(p)] < 0 ? 0 : 1;
      }
    }
    int[] indices = new int[starts[rows]];
    double[] values = new double[indices.length];
    for (int i = 0; i < rows; i++) {
      int row = rowAt.applyAsInt(i);
      for (int p = start(matrix, row), end = end(matrix, row), at = starts[i]; p < end; p++) {
        if (newColumn[matrix.columnIndex(p)] >= 0) {
          indices[at] = newColumn[matrix.columnIndex(p)];
          values[at++] = matrix.value(p);
        }
      }
    }
    return SparseMatrix.csr(rows, columns.length, starts, indices, values);
  }

  private static int start(SparseMatrix matrix, int row) {
    return row == ZEROS ? 0 : matrix.rowStart(row);
  }

  private static int end(SparseMatrix matrix, int row) {
    return row == ZEROS ? 0 : matrix.rowStart(row + 1);
  }

  public static BitSet rowsWithNaN(LocalMatrix matrix) {
    BitSet rows = new BitSet();
    if (matrix instanceof SparseMatrix sparse) {
      for (int i = 0; i < matrix.rowCount(); i++) {
        for (int p = start(sparse, i), end = end(sparse, i); p < end; p++) {
          if (Double.isNaN(sparse.value(p))) {
            rows.set(i);
          }
        }
      }
      return rows;
    }
    double[] row = new double[matrix.columns()];
    for (int i = 0; i < matrix.rowCount(); i++) {
      matrix.copyRow(i, row);
      for (double value : row) {
        if (Double.isNaN(value)) {
          rows.set(i);
        }
      }
    }
    return rows;
  }
}
