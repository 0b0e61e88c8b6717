package io.github.hessketch.linalg.internal;

import io.github.hessketch.linalg.internal.kernel.Compensated;
import io.github.hessketch.linalg.internal.kernel.PreciseSum;
import io.github.hessketch.linalg.internal.kernel.Residuals;
import org.jspecify.annotations.Nullable;

/**
 * Rows behind a column of ones that is stored nowhere: each operation takes it as one more scalar.
 * Only a walk over the stored entries, by {@link #values}, makes a copy that has the ones.
 */
final class InterceptRows extends TileRows {
  private final Tile tile;
  private final TileRows rest;
  private final double[] shifts;
  private final boolean shifted;
  private @Nullable TileRows copy;
  private boolean stale;

  InterceptRows(Tile tile, TileRows rest, double[] shifts) {
    super(rest.columns + 1);
    this.tile = tile;
    this.rest = rest;
    this.shifts = shifts;
    shifted = anyShift(shifts);
  }

  static boolean anyShift(double[] shifts) {
    for (double shift : shifts) {
      if (shift != 0) {
        return true;
      }
    }
    return false;
  }

  /** Returns the tile's present rows with their ones. Shifted entries exist only in a copy. */
  TileRows refreshed() {
    count = rest.count;
    stale = true;
    return shifted ? copy() : this;
  }

  private TileRows copy() {
    if (stale || copy == null) {
      copy = rest.copyWithOnes(shifts, tile, copy);
      stale = false;
    }
    return copy;
  }

  @Override
  public TileRows stored() {
    return rest;
  }

  @Override
  public double[] values(int i) {
    return copy().values(i);
  }

  @Override
  public int start(int i) {
    return copy().start(i);
  }

  @Override
  public int end(int i) {
    return copy().end(i);
  }

  @Override
  public int column(int i, int position) {
    return copy().column(i, position);
  }

  @Override
  public double get(int i, int column) {
    return column == 0 ? 1 : rest.get(i, column - 1);
  }

  @Override
  public double squaredNorm(int i) {
    return 1 + rest.squaredNorm(i);
  }

  @Override
  void multiply(double[] x, int first, double[] products) {
    rest.multiply(x, first + 1, products);
    double intercept = x[first];
    for (int i = 0; i < count; i++) {
      products[i] += intercept;
    }
  }

  @Override
  void multiplyEach(double[][] x, int first, double[][] products) {
    rest.multiplyEach(x, first + 1, products);
    for (int c = 0; c < x.length; c++) {
      for (int i = 0; i < count; i++) {
        products[c][i] += x[c][first];
      }
    }
  }

  @Override
  double absoluteProduct(int i, double[] x, int first) {
    return Math.abs(x[first]) + rest.absoluteProduct(i, x, first + 1);
  }

  @Override
  public void combine(int from, int to, double[] factors, double[] y, int offset) {
    rest.combine(from, to, factors, y, offset + 1);
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += factors[i];
    }
    y[offset] += sum;
  }

  @Override
  void scatter(double[] factors, double[] y, int[] offsets, int first) {
    rest.scatter(factors, y, offsets, first + 1);
    for (int i = 0; i < count; i++) {
      y[offsets[i] + first] += factors[i];
    }
  }

  @Override
  void descend(Residuals residuals, double[][] x, double[][] descent, int first) {
    for (int c = 0; c < x.length; c++) {
      residuals.intercepts[c] = x[c][first];
      residuals.totals[c] = 0;
    }
    rest.descend(residuals, x, descent, first + 1);
    for (int c = 0; c < x.length; c++) {
      descent[c][first] += residuals.totals[c];
    }
  }

  @Override
  public void copyRow(int i, double factor, double[] into, int offset) {
    into[offset] = factor;
    rest.copyRow(i, factor, into, offset + 1);
  }

  @Override
  void addPreciseDot(int i, double[] x, int first, PreciseSum sum) {
    rest.addPreciseDot(i, x, first + 1, sum);
    sum.addProduct(1, x[first]);
  }

  @Override
  void preciseAxpy(int i, double high, double low, double[] yHigh, double[] yLow, int first) {
    Compensated.addProduct(1, high, low, yHigh, yLow, first);
    rest.preciseAxpy(i, high, low, yHigh, yLow, first + 1);
  }

  @Override
  TileRows copyWithOnes(double[] shift, Tile owner, @Nullable TileRows reusable) {
    throw new IllegalStateException("the rows already have a column of ones");
  }
}
