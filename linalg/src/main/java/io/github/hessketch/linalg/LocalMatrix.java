package io.github.hessketch.linalg;

import io.github.hessketch.linalg.internal.LocalSource;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.Storage;
import io.github.hessketch.linalg.internal.Tile;
import io.github.hessketch.linalg.internal.support.Memory;
import java.util.Objects;
import java.util.function.Consumer;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparse;
import org.ejml.data.DMatrixSparseCSC;

/**
 * A matrix in this JVM, with at most 2^31 - 1 rows. It shares the arrays that it was made from and
 * never writes to them; leave them unchanged while it is in use.
 */
public abstract sealed class LocalMatrix implements TallMatrix permits DenseMatrix, SparseMatrix {
  private final int rows;
  private final int columns;

  LocalMatrix(int rows, int columns) {
    if (rows < 0 || columns < 0) {
      throw new InvalidInputException("a matrix cannot be " + rows + " x " + columns);
    }
    this.rows = rows;
    this.columns = columns;
  }

  /** Wraps an array of rows without copying them. */
  public static LocalMatrix of(double[][] rows) {
    return DenseMatrix.ofRows(rows);
  }

  /** Wraps a {@code DMatrixRMaj} without copying it; other EJML types are converted. */
  public static LocalMatrix of(DMatrix matrix) {
    if (matrix instanceof DMatrixSparseCSC csc) {
      // A matrix's compressed columns are the compressed rows of its transpose.
      return SparseMatrix.csr(csc.numCols, csc.numRows, csc.col_idx, csc.nz_rows, csc.nz_values)
          .transpose();
    }
    if (matrix instanceof DMatrixSparse sparse) {
      SparseMatrix.Builder builder = SparseMatrix.builder();
      sparse.createCoordinateIterator().forEachRemaining(e -> builder.add(e.row, e.col, e.value));
      return builder.build(matrix.getNumRows(), matrix.getNumCols());
    }
    DMatrixRMaj dense = matrix instanceof DMatrixRMaj rowMajor ? rowMajor : new DMatrixRMaj(matrix);
    return DenseMatrix.wrap(dense.data, dense.numRows, dense.numCols);
  }

  @Override
  public final long rows() {
    return rows;
  }

  /** Returns n as an {@code int}. */
  public final int rowCount() {
    return rows;
  }

  @Override
  public final int columns() {
    return columns;
  }

  @Override
  public final RowSource source() {
    return new LocalSource(storage());
  }

  abstract Storage storage();

  /** Writes a row, counted from 0, to the first d entries of {@code into}. */
  public abstract void copyRow(int row, double[] into);

  /** Returns a copy of a column, counted from 0. */
  public final double[] column(int column) {
    Objects.checkIndex(column, columns);
    double[] result = new double[rows];
    forEachTile(
        tile -> {
          for (int i = 0; i < tile.count(); i++) {
            result[(int) tile.row(i)] = tile.rows().get(i, column);
          }
        });
    return result;
  }

  /** Returns Ax. */
  public final double[] multiply(double[] x) {
    if (x.length != columns) {
      throw new InvalidInputException(
          "the matrix has " + columns + " columns, but there are " + x.length + " coefficients");
    }
    double[] result = new double[rows];
    forEachTile(
        tile -> {
          double[] products = tile.scratch(Tile.Slot.PASS, tile.count());
          tile.rows().multiply(x, products);
          System.arraycopy(products, 0, result, (int) tile.row(0), tile.count());
        });
    return result;
  }

  /** Returns a dense copy. */
  public final DMatrixRMaj toEjml() {
    DMatrixRMaj copy = Memory.matrix(rows, columns, "a dense copy of the matrix");
    copyTo(copy.data);
    return copy;
  }

  /** Writes all entries in row-major order. */
  void copyTo(double[] into) {
    forEachTile(
        tile -> {
          for (int i = 0; i < tile.count(); i++) {
            tile.rows().copyRow(i, 1, into, (int) tile.row(i) * columns);
          }
        });
  }

  private void forEachTile(Consumer<Tile> action) {
    new LocalSource(storage()).forEachTile(action);
  }

  @Override
  public final String toString() {
    return getClass().getSimpleName() + " " + rows + " x " + columns;
  }
}
