package io.github.hessketch.linalg.internal.kernel;

import io.github.hessketch.linalg.internal.DenseRows;
import java.util.Arrays;

/** The kernels in plain Java. */
final class ScalarKernels implements Kernels {
  @Override
  public String name() {
    return "scalar";
  }

  @Override
  public int lanes() {
    return 1;
  }

  @Override
  public double dot(double[] a, int aOffset, double[] b, int bOffset, int length) {
    // Four sums hide the latency of an addition.
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int j = 0;
    for (; j + 4 <= length; j += 4) {
      s0 += a[aOffset + j] * b[bOffset + j];
      s1 += a[aOffset + j + 1] * b[bOffset + j + 1];
      s2 += a[aOffset + j + 2] * b[bOffset + j + 2];
      s3 += a[aOffset + j + 3] * b[bOffset + j + 3];
    }
    for (; j < length; j++) {
      s0 += a[aOffset + j] * b[bOffset + j];
    }
    return (s0 + s1) + (s2 + s3);
  }

  @Override
  public void axpy(double factor, double[] x, int xOffset, double[] y, int yOffset, int length) {
    for (int j = 0; j < length; j++) {
      y[yOffset + j] += factor * x[xOffset + j];
    }
  }

  @Override
  public void multiply(DenseRows rows, double[] x, double[] products) {
    for (int i = 0; i < rows.count; i++) {
      products[i] = dot(rows.arrays[i], rows.offsets[i], x, 0, rows.columns);
    }
  }

  @Override
  public void combine(DenseRows rows, int from, int to, double[] factors, double[] y, int offset) {
    for (int i = from; i < to; i++) {
      axpy(factors[i], rows.arrays[i], rows.offsets[i], y, offset, rows.columns);
    }
  }

  @Override
  public void scatter(DenseRows rows, double[] factors, double[] y, int[] offsets) {
    for (int i = 0; i < rows.count; i++) {
      axpy(factors[i], rows.arrays[i], rows.offsets[i], y, offsets[i], rows.columns);
    }
  }

  @Override
  public void descend(DenseRows rows, Residuals residuals, double[][] x, double[][] descent) {
    double[] factors = residuals.factors;
    for (int i = 0; i < rows.count; i++) {
      for (int c = 0; c < x.length; c++) {
        factors[i] = dot(rows.arrays[i], rows.offsets[i], x[c], 0, rows.columns);
        residuals.fromProducts(c, i, 1, i + 1);
        axpy(factors[i], rows.arrays[i], rows.offsets[i], descent[c], 0, rows.columns);
      }
    }
  }

  @Override
  public void gram(double[] packed, int rows, int columns, double[] c) {
    int side = Kernels.padded(columns);
    for (int j = 0; j < columns; j += 4) {
      int right = j / PANEL * rows * PANEL + j % PANEL;
      for (int i = 0; i < Math.min(columns, j + 4); i += 2) {
        int left = i / PANEL * rows * PANEL + i % PANEL;
        gramBlock(packed, left, right, rows, c, i * side + j, side);
      }
    }
  }

  /** A 2 x 4 block of the product, whose sums stay in registers. */
  private static void gramBlock(
      double[] packed, int left, int right, int rows, double[] c, int corner, int side) {
    double c00 = 0;
    double c01 = 0;
    double c02 = 0;
    double c03 = 0;
    double c10 = 0;
    double c11 = 0;
    double c12 = 0;
    double c13 = 0;
    for (int r = 0; r < rows * PANEL; r += PANEL) {
      double a0 = packed[left + r];
      double a1 = packed[left + r + 1];
      c00 += a0 * packed[right + r];
      c10 += a1 * packed[right + r];
      c01 += a0 * packed[right + r + 1];
      c11 += a1 * packed[right + r + 1];
      c02 += a0 * packed[right + r + 2];
      c12 += a1 * packed[right + r + 2];
      c03 += a0 * packed[right + r + 3];
      c13 += a1 * packed[right + r + 3];
    }
    addFour(c, corner, c00, c01, c02, c03);
    addFour(c, corner + side, c10, c11, c12, c13);
  }

  private static void addFour(double[] c, int at, double c0, double c1, double c2, double c3) {
    c[at] += c0;
    c[at + 1] += c1;
    c[at + 2] += c2;
    c[at + 3] += c3;
  }

  @Override
  public void preciseDot(double[] a, int offset, double[] x, int length, double[] result) {
    Arrays.fill(result, 0);
    for (int j = 0; j < length; j++) {
      Compensated.addToDot(a[offset + j], x[j], result);
    }
  }

  @Override
  public void preciseAxpy(
      double high, double low, double[] a, int offset, double[] yHigh, double[] yLow, int length) {
    for (int j = 0; j < length; j++) {
      Compensated.addProduct(a[offset + j], high, low, yHigh, yLow, j);
    }
  }
}
