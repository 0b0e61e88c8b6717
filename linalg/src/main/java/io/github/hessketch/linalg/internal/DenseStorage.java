package io.github.hessketch.linalg.internal;

import org.jspecify.annotations.Nullable;

/** Dense rows in blocks on the heap, or read on demand. */
public final class DenseStorage extends Storage {
  /** Writes consecutive rows to the start of an array. */
  @FunctionalInterface
  public interface Reader {
    /** Reads {@code count} rows. */
    void read(int firstRow, int count, double[] into);

    /** Returns the fewest rows that are read at full speed. */
    default int preferredRows() {
      return 1;
    }

    /** As {@link RowSource#computingTime}. */
    default double computingTime() {
      return 0;
    }
  }

  private final double[][] blocks;
  private final int blockShift;
  private final @Nullable Reader reader;

  private DenseStorage(
      int rows, int columns, double[][] blocks, int blockShift, @Nullable Reader reader) {
    super(rows, columns);
    this.blocks = blocks;
    this.blockShift = blockShift;
    this.reader = reader;
  }

  /** Wraps row-major blocks of 2^{@code blockShift} rows each. */
  public static DenseStorage blocks(int rows, int columns, double[][] blocks, int blockShift) {
    return new DenseStorage(rows, columns, blocks, blockShift, null);
  }

  /** Reads the rows anew in every pass. */
  public static DenseStorage streamed(int rows, int columns, Reader reader) {
    return new DenseStorage(rows, columns, new double[0][], 0, reader);
  }

  /** Wraps row-major floats, of which a pass widens a tile at a time. */
  public static DenseStorage floats(int rows, int columns, float[] entries) {
    return streamed(
        rows,
        columns,
        (first, count, into) -> widen(entries, first * columns, into, 0, count * columns));
  }

  /** Copies floats to doubles, which is exact. */
  public static void widen(float[] from, int first, double[] into, int offset, int count) {
    for (int i = 0; i < count; i++) {
      into[offset + i] = from[first + i];
    }
  }

  @Override
  public long nonzeros() {
    return (long) rows() * columns();
  }

  @Override
  public void copyRow(int row, double[] into) {
    if (reader == null) {
      System.arraycopy(blocks[row >>> blockShift], offset(row), into, 0, columns());
    } else {
      reader.read(row, 1, into);
    }
  }

  /** Writes all rows, one after another, to an array that holds them. */
  public void copyTo(double[] into) {
    if (reader != null) {
      reader.read(0, rows(), into);
      return;
    }
    long blockRows = 1L << blockShift;
    for (long row = 0; row < rows(); row += blockRows) {
      int length = (int) Math.min(blockRows, rows() - row) * columns();
      System.arraycopy(blocks[(int) (row >> blockShift)], 0, into, (int) row * columns(), length);
    }
  }

  double computingTime() {
    return reader == null ? 0 : reader.computingTime();
  }

  private int offset(int row) {
    return (row & ((1 << blockShift) - 1)) * columns();
  }

  @Override
  boolean randomAccess() {
    return reader == null;
  }

  @Override
  TileRows newRows(int capacity) {
    return new DenseRows(capacity, columns());
  }

  @Override
  void load(Tile tile, TileRows rows) {
    DenseRows dense = (DenseRows) rows;
    if (reader == null && tile.consecutive && blockShift >= 4) {
      int blockRows = 1 << Math.min(blockShift, 30);
      int first = tile.stored[0];
      for (int from = 0; from < dense.count; ) {
        int row = first + from;
        int to = Math.min(dense.count, from + blockRows - (row & (blockRows - 1)));
        dense.pointAt(from, to, blocks[row >>> blockShift], offset(row));
        from = to;
      }
    } else if (reader == null) {
      for (int i = 0; i < dense.count; i++) {
        int row = tile.stored[i];
        dense.point(i, blocks[row >>> blockShift], offset(row));
      }
    } else {
      read(reader, tile, dense);
    }
  }

  /**
   * Reads ahead if the reader prefers more rows than a tile has, and serves later tiles from that.
   */
  private void read(Reader from, Tile tile, DenseRows dense) {
    int first = tile.stored[0];
    if (first < dense.firstRead || first + dense.count > dense.endRead) {
      int count = Math.max(dense.count, Math.min(from.preferredRows(), rows() - first));
      from.read(first, count, tile.scratch(Tile.Slot.STORAGE, count * columns()));
      dense.firstRead = first;
      dense.endRead = first + count;
    }
    double[] buffer = tile.scratch(Tile.Slot.STORAGE, 0);
    dense.pointAt(0, dense.count, buffer, (first - dense.firstRead) * columns());
  }
}
