package io.github.hessketch.linalg.internal.kernel;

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
  public double absoluteDot(double[] a, int aOffset, double[] b, int bOffset, int length) {
    double sum = 0;
    for (int j = 0; j < length; j++) {
      sum += Math.abs(a[aOffset + j] * b[bOffset + j]);
    }
    return sum;
  }

  @Override
  public void scale(double factor, double[] x, int xOffset, double[] y, int yOffset, int length) {
    System.arraycopy(x, xOffset, y, yOffset, length);
    for (int j = yOffset; factor != 1 && j < yOffset + length; j++) {
      y[j] *= factor;
    }
  }

  @Override
  public void subtract(double[] x, int xOffset, double[] shifts, double[] y, int yOffset) {
    for (int j = 0; j < shifts.length; j++) {
      y[yOffset + j] = x[xOffset + j] - shifts[j];
    }
  }

  @Override
  public void multiply(RowPointers rows, double[] x, int first, double[] products) {
    for (int i = 0; i < rows.count; i++) {
      products[i] = dot(rows.arrays[i], rows.offsets[i], x, first, rows.columns);
    }
  }

  @Override
  public void combine(
      RowPointers rows, int from, int to, double[] factors, double[] y, int offset) {
    for (int i = from; i < to; i++) {
      axpy(factors[i], rows.arrays[i], rows.offsets[i], y, offset, rows.columns);
    }
  }

  @Override
  public void scatter(RowPointers rows, double[] factors, double[] y, int[] offsets, int first) {
    for (int i = 0; i < rows.count; i++) {
      axpy(factors[i], rows.arrays[i], rows.offsets[i], y, offsets[i] + first, rows.columns);
    }
  }

  @Override
  public void descend(
      RowPointers rows, Residuals residuals, double[][] x, double[][] descent, int first) {
    double[] factors = residuals.factors;
    for (int i = 0; i < rows.count; i++) {
      for (int c = 0; c < x.length; c++) {
        factors[i] = dot(rows.arrays[i], rows.offsets[i], x[c], first, rows.columns);
        residuals.fromProducts(c, i, 1, i + 1);
        axpy(factors[i], rows.arrays[i], rows.offsets[i], descent[c], first, rows.columns);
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
  public void preciseDot(
      double[] a, int offset, double[] x, int first, int length, PreciseSum result) {
    for (int j = 0; j < length; j++) {
      result.addProduct(a[offset + j], x[first + j]);
    }
  }

  @Override
  public void preciseAxpy(
      double high,
      double low,
      double[] a,
      int offset,
      double[] yHigh,
      double[] yLow,
      int first,
      int length) {
    for (int j = 0; j < length; j++) {
      Compensated.addProduct(a[offset + j], high, low, yHigh, yLow, first + j);
    }
  }
}
