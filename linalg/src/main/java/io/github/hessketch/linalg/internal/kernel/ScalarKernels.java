package io.github.hessketch.linalg.internal.kernel;

/** The kernels in plain Java. */
final class ScalarKernels implements Kernels {
  static final Kernels INSTANCE = new ScalarKernels();

  private ScalarKernels() {}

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
    if (xOffset == yOffset) { // HotSpot vectorises a loop whose arrays have the same index
      for (int j = xOffset; j < xOffset + length; j++) {
        y[j] += factor * x[j];
      }
      return;
    }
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
    if (factor != 1) {
      for (int j = yOffset; j < yOffset + length; j++) {
        y[j] *= factor;
      }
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
    int quarter = (rows.count + 3) / 4;
    for (int i = 0; i < quarter; i++) {
      multiplyFour(rows, i, quarter, x, first, products);
    }
  }

  @Override
  public void combine(
      RowPointers rows, int from, int to, double[] factors, double[] y, int offset) {
    int i = from;
    for (; i + 2 <= to; i += 4) {
      combineFour(rows, i, to - 1, factors, y, offset);
    }
    if (i < to) {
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
    int quarter = (rows.count + 3) / 4;
    double[] factors = residuals.factors;
    double[] copy = new double[first + rows.columns];
    for (int i = 0; i < quarter; i++) {
      for (int c = 0; c < x.length; c++) {
        multiplyFour(rows, i, quarter, x[c], first, factors);
        residuals.fromProducts(c, i, quarter, rows.count);
        for (int k = i; k < rows.count; k += quarter) {
          // A copy has the descent's index, so it is added by vector instructions.
          System.arraycopy(rows.arrays[k], rows.offsets[k], copy, first, rows.columns);
          axpy(factors[k], copy, first, descent[c], first, rows.columns);
        }
      }
    }
  }

  /** Rows i, i + stride and so on share each load of x. Past the last row, that one is repeated. */
  private static void multiplyFour(
      RowPointers rows, int i, int stride, double[] x, int first, double[] products) {
    int i1 = Math.min(i + stride, rows.count - 1);
    int i2 = Math.min(i1 + stride, rows.count - 1);
    int i3 = Math.min(i2 + stride, rows.count - 1);
    double[] a0 = rows.arrays[i];
    double[] a1 = rows.arrays[i1];
    double[] a2 = rows.arrays[i2];
    double[] a3 = rows.arrays[i3];
    int o0 = rows.offsets[i];
    int o1 = rows.offsets[i1];
    int o2 = rows.offsets[i2];
    int o3 = rows.offsets[i3];
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    for (int j = 0, length = rows.columns; j < length; j++) {
      double v = x[first + j];
      s0 += a0[o0 + j] * v;
      s1 += a1[o1 + j] * v;
      s2 += a2[o2 + j] * v;
      s3 += a3[o3 + j] * v;
    }
    products[i] = s0;
    products[i1] = s1;
    products[i2] = s2;
    products[i3] = s3;
  }

  /** Four rows share each load and store of y. Past the last row, it is repeated with factor 0. */
  private static void combineFour(
      RowPointers rows, int i, int last, double[] factors, double[] y, int offset) {
    int i1 = Math.min(i + 1, last);
    int i2 = Math.min(i + 2, last);
    int i3 = Math.min(i + 3, last);
    double[] a0 = rows.arrays[i];
    double[] a1 = rows.arrays[i1];
    double[] a2 = rows.arrays[i2];
    double[] a3 = rows.arrays[i3];
    int o0 = rows.offsets[i];
    int o1 = rows.offsets[i1];
    int o2 = rows.offsets[i2];
    int o3 = rows.offsets[i3];
    double f0 = factors[i];
    double f1 = i1 > i ? factors[i1] : 0;
    double f2 = i2 > i1 ? factors[i2] : 0;
    double f3 = i3 > i2 ? factors[i3] : 0;
    for (int j = 0, length = rows.columns; j < length; j++) {
      y[offset + j] += (f0 * a0[o0 + j] + f1 * a1[o1 + j]) + (f2 * a2[o2 + j] + f3 * a3[o3 + j]);
    }
  }

  @Override
  public void evaluate(Waves waves, double[] z, int rows, double[] into, int offset) {
    waves.evaluate(z, rows, into, offset);
  }

  @Override
  public RowPanel panel(int capacity, int columns) {
    return new ScalarPanel(capacity, columns);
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
