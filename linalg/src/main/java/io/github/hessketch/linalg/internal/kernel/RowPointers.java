package io.github.hessketch.linalg.internal.kernel;

/** Dense rows for a kernel: row i is the {@code columns} entries of an array from an offset. */
public final class RowPointers {
  final double[][] arrays;
  final int[] offsets;
  final int count;
  final int columns;

  public RowPointers(double[][] arrays, int[] offsets, int count, int columns) {
    this.arrays = arrays;
    this.offsets = offsets;
    this.count = count;
    this.columns = columns;
  }

  /** Returns pointers to some of the rows. */
  public RowPointers of(int[] rows) {
    RowPointers some =
        new RowPointers(new double[rows.length][], new int[rows.length], rows.length, columns);
    for (int i = 0; i < rows.length; i++) {
      some.arrays[i] = arrays[rows[i]];
      some.offsets[i] = offsets[rows[i]];
    }
    return some;
  }
}
