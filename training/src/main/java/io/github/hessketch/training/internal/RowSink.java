package io.github.hessketch.training.internal;

/** Takes the rows of a matrix in any order. Several threads may put different rows at once. */
public interface RowSink {
  /** Takes the entries of one row, which start at {@code offset}. */
  void put(int row, double[] entries, int offset);
}
