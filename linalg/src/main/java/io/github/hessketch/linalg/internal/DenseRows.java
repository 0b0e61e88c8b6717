package io.github.hessketch.linalg.internal;

import io.github.hessketch.linalg.internal.kernel.Kernels;
import io.github.hessketch.linalg.internal.kernel.PreciseSum;
import io.github.hessketch.linalg.internal.kernel.Residuals;
import io.github.hessketch.linalg.internal.kernel.RowPointers;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Dense rows, each at its own offset in its own array. */
public final class DenseRows extends TileRows {
  private static final Kernels KERNELS = Kernels.get();

  /**
   * From this width, not reading the held-out rows of a fold repays making a list of the others.
   */
  private static final int SKIPPED_COLUMNS = 64;

  public final double[][] arrays;
  public final int[] offsets;

  /** The rows that a storage has last read on demand, which may go on past the tile's. */
  int firstRead;

  int endRead;

  /** Whether every entry of {@link #arrays} is the same array. */
  private boolean uniform;

  public DenseRows(int capacity, int columns) {
    super(columns);
    arrays = new double[capacity][];
    offsets = new int[capacity];
  }

  /** Points at rows that lie side by side in one array. */
  public void pointAt(double[] array) {
    pointAt(0, count, array, 0);
  }

  void pointAt(int from, int to, double[] array, int offset) {
    if (!uniform || arrays[0] != array) {
      Arrays.fill(arrays, from, to, array);
    }
    uniform = from == 0 && to == arrays.length;
    for (int i = from; i < to; i++) {
      offsets[i] = offset + (i - from) * columns;
    }
  }

  void point(int i, double[] array, int offset) {
    uniform = false;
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

  private RowPointers pointers() {
    return new RowPointers(arrays, offsets, count, columns);
  }

  @Override
  void multiply(double[] x, int first, double[] products) {
    KERNELS.multiply(pointers(), x, first, products);
  }

  @Override
  void multiplyEach(double[][] x, int first, double[][] products) {
    KERNELS.multiplyEach(pointers(), x, first, products);
  }

  @Override
  double absoluteProduct(int i, double[] x, int first) {
    return KERNELS.absoluteDot(arrays[i], offsets[i], x, first, columns);
  }

  @Override
  public void combine(int from, int to, double[] factors, double[] y, int offset) {
    KERNELS.combine(pointers(), from, to, factors, y, offset);
  }

  @Override
  void scatter(double[] factors, double[] y, int[] starts, int first) {
    KERNELS.scatter(pointers(), factors, y, starts, first);
  }

  @Override
  void descend(Residuals residuals, double[][] x, double[][] descent, int first) {
    int[] kept = columns < SKIPPED_COLUMNS ? null : residuals.weightyRows(count);
    if (kept == null) {
      KERNELS.descend(pointers(), residuals, x, descent, first);
    } else {
      KERNELS.descend(pointers().of(kept), residuals.of(kept), x, descent, first);
    }
  }

  @Override
  public void copyRow(int i, double factor, double[] into, int offset) {
    KERNELS.scale(factor, arrays[i], offsets[i], into, offset, columns);
  }

  @Override
  void addPreciseDot(int i, double[] x, int first, PreciseSum sum) {
    KERNELS.preciseDot(arrays[i], offsets[i], x, first, columns, sum);
  }

  @Override
  void preciseAxpy(int i, double high, double low, double[] yHigh, double[] yLow, int first) {
    KERNELS.preciseAxpy(high, low, arrays[i], offsets[i], yHigh, yLow, first, columns);
  }

  @Override
  TileRows copyWithOnes(double[] shifts, Tile tile, @Nullable TileRows reusable) {
    DenseRows wider =
        reusable instanceof DenseRows rows ? rows : new DenseRows(arrays.length, columns + 1);
    double[] copy = tile.scratch(Tile.Slot.VIEW, count * wider.columns);
    wider.count = count;
    wider.pointAt(copy);
    for (int i = 0; i < count; i++) {
      copy[wider.offsets[i]] = 1;
      KERNELS.subtract(arrays[i], offsets[i], shifts, copy, wider.offsets[i] + 1);
    }
    return wider;
  }
}
