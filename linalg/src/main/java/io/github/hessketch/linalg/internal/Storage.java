package io.github.hessketch.linalg.internal;

/** Where the entries of a matrix in this JVM are. */
public abstract sealed class Storage permits DenseStorage, SparseStorage {
  private final int rows;
  private final int columns;

  Storage(int rows, int columns) {
    this.rows = rows;
    this.columns = columns;
  }

  /** Returns n. */
  public final int rows() {
    return rows;
  }

  /** Returns d. */
  public final int columns() {
    return columns;
  }

  /** Returns the number of stored entries. */
  public abstract long nonzeros();

  /** Writes one row to the start of an array. */
  public abstract void copyRow(int row, double[] into);

  /** Returns false if a tile's rows must follow each other. */
  abstract boolean randomAccess();

  abstract TileRows newRows(int capacity);

  /** Points {@code rows}, which {@link #newRows} made, at the rows that the tile names. */
  abstract void load(Tile tile, TileRows rows);
}
