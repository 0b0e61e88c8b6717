package io.github.hessketch.data.internal.numpy;

import io.github.hessketch.linalg.DenseMatrix;
import io.github.hessketch.linalg.internal.DenseStorage;

/** A matrix in an array: entry (i, j) is element {@code start + i rowStep + j columnStep}. */
record NpyRows(NpyArray array, long start, int rows, int columns, long rowStep, long columnStep)
    implements DenseMatrix.RowReader, DenseStorage.Reader {
  /** Columns that a Fortran-order read gathers at once: a cache line of each row that it fills. */
  private static final int GATHERED_COLUMNS = 8;

  /** A column's run should be long enough for the processor to fetch ahead in it. */
  private static final int GATHERED_ROWS = 256;

  /** But each thread holds that many rows, so very wide ones make do with fewer. */
  private static final int GATHERED_ENTRIES = 1 << 18;

  NpyRows transposed() {
    return new NpyRows(array, start, columns, rows, columnStep, rowStep);
  }

  private boolean rowMajor() {
    return rowStep == columns && (columnStep == 1 || columns == 1);
  }

  @Override
  public int preferredRows() {
    return rowMajor() ? 1 : Math.min(GATHERED_ROWS, GATHERED_ENTRIES / columns);
  }

  /** The file is checked at both ends of a pass, so that no answer comes from mixed contents. */
  @Override
  public void read(int firstRow, int count, double[] into) {
    if (firstRow == 0) {
      array.requireUnchanged();
    }
    try {
      copy(firstRow, count, into);
    } catch (InternalError pastTheEndOfAShortenedFile) {
      array.requireUnchanged();
      throw pastTheEndOfAShortenedFile;
    }
    if (firstRow + count == rows) {
      array.requireUnchanged();
    }
  }

  private void copy(int firstRow, int count, double[] into) {
    long first = start + firstRow * rowStep;
    if (rowMajor()) {
      array.read(first, count * columns, into, 0);
    } else if (rowStep == 1 && count > 1) {
      gatherColumns(first, count, into);
    } else {
      for (int i = 0; i < count; i++) {
        for (int j = 0; j < columns; j++) {
          into[i * columns + j] = array.get(first + i * rowStep + j * columnStep);
        }
      }
    }
  }

  private void gatherColumns(long first, int count, double[] into) {
    int stride = count + GATHERED_COLUMNS; // or runs of 2^k entries would share the cache's sets
    double[] runs = new double[Math.min(GATHERED_COLUMNS, columns) * stride];
    for (int column = 0; column < columns; column += GATHERED_COLUMNS) {
      int width = Math.min(GATHERED_COLUMNS, columns - column);
      for (int j = 0; j < width; j++) {
        array.read(first + (column + j) * columnStep, count, runs, j * stride);
      }
      if (width == GATHERED_COLUMNS) {
        interleaveEight(runs, stride, count, into, column, columns);
        continue;
      }
      for (int j = 0; j < width; j++) {
        for (int i = 0; i < count; i++) {
          into[i * columns + column + j] = runs[j * stride + i];
        }
      }
    }
  }

  /** Written out, since a loop of eight turns spends most of its time on starting. */
  private static void interleaveEight(
      double[] runs, int stride, int count, double[] into, int column, int columns) {
    for (int i = 0, at = column; i < count; i++, at += columns) {
      into[at] = runs[i];
      into[at + 1] = runs[stride + i];
      into[at + 2] = runs[2 * stride + i];
      into[at + 3] = runs[3 * stride + i];
      into[at + 4] = runs[4 * stride + i];
      into[at + 5] = runs[5 * stride + i];
      into[at + 6] = runs[6 * stride + i];
      into[at + 7] = runs[7 * stride + i];
    }
  }
}
