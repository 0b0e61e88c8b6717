package io.github.hessketch.linalg.internal;

import io.github.hessketch.linalg.internal.kernel.Compensated;
import io.github.hessketch.linalg.internal.kernel.PreciseSum;
import io.github.hessketch.linalg.internal.kernel.Residuals;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Sparse rows, each a range of one pair of arrays, with rising columns. */
public final class SparseRows extends TileRows {
  public final int[] starts;
  public final int[] ends;
  public int[] indices;
  public double[] entries;

  SparseRows(int capacity, int columns, int[] indices, double[] entries) {
    super(columns);
    starts = new int[capacity];
    ends = new int[capacity];
    this.indices = indices;
    this.entries = entries;
  }

  @Override
  public double[] values(int i) {
    return entries;
  }

  @Override
  public int start(int i) {
    return starts[i];
  }

  @Override
  public int end(int i) {
    return ends[i];
  }

  @Override
  public int column(int i, int position) {
    return indices[position];
  }

  @Override
  public double get(int i, int column) {
    int position = Arrays.binarySearch(indices, starts[i], ends[i], column);
    return position < 0 ? 0 : entries[position];
  }

  @Override
  void multiply(double[] x, int first, double[] products) {
    for (int i = 0; i < count; i++) {
      double sum = 0;
      for (int p = starts[i], end = ends[i]; p < end; p++) {
        sum += entries[p] * x[first + indices[p]];
      }
      products[i] = sum;
    }
  }

  @Override
  double absoluteProduct(int i, double[] x, int first) {
    double size = 0;
    for (int p = starts[i], end = ends[i]; p < end; p++) {
      size += Math.abs(entries[p] * x[first + indices[p]]);
    }
    return size;
  }

  @Override
  public void combine(int from, int to, double[] factors, double[] y, int offset) {
    for (int i = from; i < to; i++) {
      double factor = factors[i];
      for (int p = starts[i], end = ends[i]; p < end; p++) {
        y[offset + indices[p]] += factor * entries[p];
      }
    }
  }

  /**
   * Short rows cost their mispredicted ends, and a second loop right after the first is foreseen.
   */
  @Override
  void descend(Residuals residuals, double[][] x, double[][] descent, int first) {
    int[] columnOf = indices;
    double[] values = entries;
    for (int c = 0; c < x.length; c++) {
      double[] coefficients = x[c];
      double[] y = descent[c];
      for (int i = 0; i < count; i++) {
        int start = starts[i];
        int end = ends[i];
        double product = 0;
        for (int p = start; p < end; p++) {
          product += values[p] * coefficients[first + columnOf[p]];
        }
        double factor = residuals.fromProduct(c, i, product);
        for (int p = start; p < end; p++) {
          y[first + columnOf[p]] += factor * values[p];
        }
      }
    }
  }

  @Override
  public void copyRow(int i, double factor, double[] into, int offset) {
    Arrays.fill(into, offset, offset + columns, 0);
    for (int p = starts[i]; p < ends[i]; p++) {
      into[offset + indices[p]] = factor * entries[p];
    }
  }

  @Override
  void addPreciseDot(int i, double[] x, int first, PreciseSum sum) {
    for (int p = starts[i]; p < ends[i]; p++) {
      sum.addProduct(entries[p], x[first + indices[p]]);
    }
  }

  @Override
  void preciseAxpy(int i, double high, double low, double[] yHigh, double[] yLow, int first) {
    for (int p = starts[i]; p < ends[i]; p++) {
      Compensated.addProduct(entries[p], high, low, yHigh, yLow, first + indices[p]);
    }
  }

  @Override
  TileRows copyWithOnes(double[] shifts, Tile tile, @Nullable TileRows reusable) {
    SparseRows wider =
        reusable instanceof SparseRows rows
            ? rows
            : new SparseRows(starts.length, columns + 1, new int[0], new double[0]);
    int size = count;
    for (int i = 0; i < count; i++) {
      size += ends[i] - starts[i];
    }
    if (wider.entries.length < size) {
      wider.indices = new int[2 * size];
      wider.entries = new double[2 * size];
    }
    wider.count = count;
    int next = 0;
    for (int i = 0; i < count; i++) {
      wider.starts[i] = next;
      wider.indices[next] = 0;
      wider.entries[next++] = 1;
      for (int p = starts[i]; p < ends[i]; p++) {
        wider.indices[next] = indices[p] + 1;
        wider.entries[next++] = entries[p] - shifts[indices[p]];
      }
      wider.ends[i] = next;
    }
    return wider;
  }
}
