package io.github.hessketch.linalg.internal;

import org.jspecify.annotations.Nullable;

/** Dense rows, each at its own offset in its own array. */
public final class DenseRows extends Rows {
  private static final Kernels KERNELS = Kernels.get();

  final double[][] arrays;
  final int[] offsets;

  DenseRows(int capacity, int columns) {
    super(columns);
    arrays = new double[capacity][];
    offsets = new int[capacity];
  }

  /** Points at rows that follow each other in one array. */
  void pointAt(double[] array) {
    for (int i = 0; i < count; i++) {
      point(i, array, i * columns);
    }
  }

  void point(int i, double[] array, int offset) {
    if (arrays[i] != array) { // spares the collector's write barrier
      arrays[i] = array;
    }
    offsets[i] = offset;
  }

  @Override
  public double[] values(int i) {
    return arrays[i];
  }

  @Override
  public int start(int i) {
    return offsets[i];
  }

  @Override
  public int end(int i) {
    return offsets[i] + columns;
  }

  @Override
  public int column(int i, int position) {
    return position - offsets[i];
  }

  @Override
  public double get(int i, int column) {
    return arrays[i][offsets[i] + column];
  }

  @Override
  public void multiply(double[] x, double[] products) {
    KERNELS.multiply(this, x, products);
  }

  @Override
  public void combine(int from, int to, double[] factors, double[] y, int offset) {
    KERNELS.combine(this, from, to, factors, y, offset);
  }

  @Override
  public void copyRow(int i, double factor, double[] into, int offset) {
    System.arraycopy(arrays[i], offsets[i], into, offset, columns);
    if (factor != 1) {
      for (int j = offset; j < offset + columns; j++) {
        into[j] *= factor;
      }
    }
  }

  @Override
  public void preciseDot(int i, double[] x, double[] result) {
    KERNELS.preciseDot(arrays[i], offsets[i], x, columns, result);
  }

  @Override
  public void preciseAxpy(int i, double high, double low, double[] yHigh, double[] yLow) {
    KERNELS.preciseAxpy(high, low, arrays[i], offsets[i], yHigh, yLow, columns);
  }

  @Override
  Rows prependOnes(double[] shift, Tile tile, @Nullable Rows reusable) {
    DenseRows wider =
        reusable instanceof DenseRows rows ? rows : new DenseRows(arrays.length, columns + 1);
    double[] copy = tile.scratch(Tile.Slot.VIEW, count * wider.columns);
    wider.count = count;
    wider.pointAt(copy);
    for (int i = 0; i < count; i++) {
      copy[wider.offsets[i]] = 1;
      copyRow(i, 1, copy, wider.offsets[i] + 1);
      KERNELS.axpy(-1, shift, 0, copy, wider.offsets[i] + 1, columns);
    }
    return wider;
  }
}
