package io.github.hessketch.linalg.internal.kernel;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernels on the Vector API. No vector crosses a call that might not be inlined, since it would
 * then be allocated. Masked loads are slow on Java 17, so a tail is scalar, or a whole vector that
 * overlaps its neighbour and is multiplied by zeros there.
 */
final class VectorKernels implements Kernels {
  static final VectorSpecies<Double> SPECIES =
      DoubleVector.SPECIES_PREFERRED.length() > MOST_LANES
          ? DoubleVector.SPECIES_512
          : DoubleVector.SPECIES_PREFERRED;
  static final int LANES = SPECIES.length();

  private static final boolean ARM = "aarch64".equals(System.getProperty("os.arch"));

  /** The vector registers: AVX-512 and NEON have twice as many as AVX2. */
  static final int REGISTERS = LANES == 8 || ARM ? 32 : 16;

  /** For rows shorter than a vector. */
  private static final Kernels NARROW = ScalarKernels.INSTANCE;

  /** A vector each of zeros, ones and zeros: a load from it keeps the first or last k lanes. */
  private static final double[] WINDOW =
      IntStream.range(0, 3 * LANES).mapToDouble(j -> j / LANES % 2).toArray();

  VectorKernels() {
    // Fused multiply-add comes with AVX2 and with NEON. Without it each one is emulated.
    if (LANES < 4 && !ARM && !fusesMultiplyAdd()) {
      throw new UnsupportedOperationException("the processor has no fast fused multiply-add");
    }
  }

  /** Asking takes some milliseconds, so only a processor with narrow vectors is asked. */
  private static boolean fusesMultiplyAdd() {
    try {
      HotSpotDiagnosticMXBean vm =
          ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
      return LANES > 1 && vm != null && vm.getVMOption("UseFMA").getValue().equals("true");
    } catch (IllegalArgumentException otherJvm) {
      return false;
    }
  }

  @Override
  public String name() {
    return "vector";
  }

  @Override
  public int lanes() {
    return LANES;
  }

  @Override
  public double dot(double[] a, int aOffset, double[] b, int bOffset, int length) {
    double sum = 0;
    int j = 0;
    if (length >= 2 * LANES) {
      DoubleVector even = DoubleVector.zero(SPECIES);
      DoubleVector odd = even;
      for (; j <= length - 2 * LANES; j += 2 * LANES) {
        even = load(a, aOffset + j).fma(load(b, bOffset + j), even);
        odd = load(a, aOffset + j + LANES).fma(load(b, bOffset + j + LANES), odd);
      }
      sum = total(even.add(odd));
    }
    for (; j < length; j++) {
      sum += a[aOffset + j] * b[bOffset + j];
    }
    return sum;
  }

  @Override
  public void axpy(double factor, double[] x, int xOffset, double[] y, int yOffset, int length) {
    int j = 0;
    if (length >= 2 * LANES) {
      DoubleVector f = DoubleVector.broadcast(SPECIES, factor);
      for (; j <= length - LANES; j += LANES) {
        load(x, xOffset + j).fma(f, load(y, yOffset + j)).intoArray(y, yOffset + j);
      }
    }
    for (; j < length; j++) {
      y[yOffset + j] += factor * x[xOffset + j];
    }
  }

  @Override
  public double absoluteDot(double[] a, int aOffset, double[] b, int bOffset, int length) {
    DoubleVector sum = DoubleVector.zero(SPECIES);
    int j = 0;
    for (; j <= length - LANES; j += LANES) {
      sum = sum.add(load(a, aOffset + j).mul(load(b, bOffset + j)).abs());
    }
    return total(sum) + NARROW.absoluteDot(a, aOffset + j, b, bOffset + j, length - j);
  }

  @Override
  public void scale(double factor, double[] x, int xOffset, double[] y, int yOffset, int length) {
    if (length < LANES || factor == 1) {
      NARROW.scale(factor, x, xOffset, y, yOffset, length);
      return;
    }
    DoubleVector f = DoubleVector.broadcast(SPECIES, factor);
    int end = length - LANES;
    for (int j = 0; j < end; j += LANES) {
      load(x, xOffset + j).mul(f).intoArray(y, yOffset + j);
    }
    load(x, xOffset + end).mul(f).intoArray(y, yOffset + end);
  }

  @Override
  public void subtract(double[] x, int xOffset, double[] shifts, double[] y, int yOffset) {
    int end = shifts.length - LANES;
    if (end < 0) {
      NARROW.subtract(x, xOffset, shifts, y, yOffset);
      return;
    }
    for (int j = 0; j < end; j += LANES) {
      load(x, xOffset + j).sub(load(shifts, j)).intoArray(y, yOffset + j);
    }
    load(x, xOffset + end).sub(load(shifts, end)).intoArray(y, yOffset + end);
  }

  @Override
  public void multiply(RowPointers rows, double[] x, int first, double[] products) {
    if (rows.columns < LANES) {
      NARROW.multiply(rows, x, first, products);
      return;
    }
    if (rows.columns <= 2 * LANES) {
      multiplyInRegisters(rows, x, first, products);
      return;
    }
    int quarter = (rows.count + 3) / 4;
    for (int i = 0; i < quarter; i++) {
      multiplyFour(rows, i, quarter, x, first, products);
    }
  }

  @Override
  public void multiplyEach(RowPointers rows, double[][] x, int first, double[][] products) {
    int blocked = 0;
    if (VectorDescent.suits(rows, x)) {
      VectorDescent groups = new VectorDescent(rows, x, first);
      groups.multiplyEach(products);
      blocked = groups.count;
    }
    for (int c = blocked; c < x.length; c++) {
      multiply(rows, x[c], first, products[c]);
    }
  }

  @Override
  public void combine(
      RowPointers rows, int from, int to, double[] factors, double[] y, int offset) {
    if (rows.columns < LANES) {
      NARROW.combine(rows, from, to, factors, y, offset);
      return;
    }
    if (rows.columns <= 2 * LANES) {
      combineInRegisters(rows, from, to, factors, y, offset);
      return;
    }
    int i = from;
    for (; i + 2 <= to; i += 4) {
      combineFour(rows, i, 1, to - 1, factors, y, offset);
    }
    if (i < to) {
      axpy(factors[i], rows.arrays[i], rows.offsets[i], y, offset, rows.columns);
    }
  }

  @Override
  public void scatter(RowPointers rows, double[] factors, double[] y, int[] offsets, int first) {
    int quarter = rows.columns < LANES ? 0 : rows.count / 4;
    for (int i = 0; i < quarter; i++) {
      scatterFour(rows, i, quarter, factors, y, offsets, first);
    }
    for (int i = 4 * quarter; i < rows.count; i++) {
      axpy(factors[i], rows.arrays[i], rows.offsets[i], y, offsets[i] + first, rows.columns);
    }
  }

  /** Each sum is stored before the next is loaded, since two rows may go to the same place. */
  private static void scatterFour(
      RowPointers rows, int i, int stride, double[] factors, double[] y, int[] offsets, int first) {
    double[] a0 = rows.arrays[i];
    double[] a1 = rows.arrays[i + stride];
    double[] a2 = rows.arrays[i + 2 * stride];
    double[] a3 = rows.arrays[i + 3 * stride];
    int o0 = rows.offsets[i];
    int o1 = rows.offsets[i + stride];
    int o2 = rows.offsets[i + 2 * stride];
    int o3 = rows.offsets[i + 3 * stride];
    int y0 = first + offsets[i];
    int y1 = first + offsets[i + stride];
    int y2 = first + offsets[i + 2 * stride];
    int y3 = first + offsets[i + 3 * stride];
    DoubleVector f0 = DoubleVector.broadcast(SPECIES, factors[i]);
    DoubleVector f1 = DoubleVector.broadcast(SPECIES, factors[i + stride]);
    DoubleVector f2 = DoubleVector.broadcast(SPECIES, factors[i + 2 * stride]);
    DoubleVector f3 = DoubleVector.broadcast(SPECIES, factors[i + 3 * stride]);
    int end = rows.columns - LANES;
    int j = 0;
    for (; j < end; j += LANES) {
      load(a0, o0 + j).fma(f0, load(y, y0 + j)).intoArray(y, y0 + j);
      load(a1, o1 + j).fma(f1, load(y, y1 + j)).intoArray(y, y1 + j);
      load(a2, o2 + j).fma(f2, load(y, y2 + j)).intoArray(y, y2 + j);
      load(a3, o3 + j).fma(f3, load(y, y3 + j)).intoArray(y, y3 + j);
    }
    DoubleVector kept = load(WINDOW, rows.columns - j);
    load(a0, o0 + end).fma(f0.mul(kept), load(y, y0 + end)).intoArray(y, y0 + end);
    load(a1, o1 + end).fma(f1.mul(kept), load(y, y1 + end)).intoArray(y, y1 + end);
    load(a2, o2 + end).fma(f2.mul(kept), load(y, y2 + end)).intoArray(y, y2 + end);
    load(a3, o3 + end).fma(f3.mul(kept), load(y, y3 + end)).intoArray(y, y3 + end);
  }

  /** Reads the tile's quarters as four streams, which one core needs to keep memory busy. */
  @Override
  public void descend(
      RowPointers rows, Residuals residuals, double[][] x, double[][] descent, int first) {
    if (rows.columns <= 2 * LANES) {
      for (int c = 0; c < x.length; c++) {
        multiply(rows, x[c], first, residuals.factors);
        residuals.fromProducts(c, 0, 1, rows.count);
        combine(rows, 0, rows.count, residuals.factors, descent[c], first);
      }
      return;
    }
    int blocked = 0;
    if (VectorDescent.suits(rows, x)) {
      VectorDescent groups = new VectorDescent(rows, x, first);
      groups.descend(residuals, descent);
      blocked = groups.count;
    }
    int quarter = (rows.count + 3) / 4;
    double[] factors = residuals.factors;
    for (int i = 0; i < quarter; i++) {
      for (int c = blocked; c < x.length; c++) {
        multiplyFour(rows, i, quarter, x[c], first, factors);
        residuals.fromProducts(c, i, quarter, rows.count);
        combineFour(rows, i, quarter, rows.count - 1, factors, descent[c], first);
      }
    }
  }

  /**
   * Returns the entries, 1 to LANES, that a row has before its next aligned vector. A load across
   * two cache lines costs double, and G1 starts a large array's entries 16 bytes into a line.
   */
  private static int head(int offset) {
    return LANES - ((offset + 2) & (LANES - 1));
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
    int length = rows.columns;
    int j = head(o0);
    DoubleVector v = load(x, first).mul(load(WINDOW, 2 * LANES - j));
    DoubleVector s0 = load(a0, o0).mul(v);
    DoubleVector s1 = load(a1, o1).mul(v);
    DoubleVector s2 = load(a2, o2).mul(v);
    DoubleVector s3 = load(a3, o3).mul(v);
    int end = length - LANES;
    for (; j <= end; j += LANES) {
      v = load(x, first + j);
      s0 = load(a0, o0 + j).fma(v, s0);
      s1 = load(a1, o1 + j).fma(v, s1);
      s2 = load(a2, o2 + j).fma(v, s2);
      s3 = load(a3, o3 + j).fma(v, s3);
    }
    v = load(x, first + end).mul(load(WINDOW, length - j));
    products[i] = total(load(a0, o0 + end).fma(v, s0));
    products[i1] = total(load(a1, o1 + end).fma(v, s1));
    products[i2] = total(load(a2, o2 + end).fma(v, s2));
    products[i3] = total(load(a3, o3 + end).fma(v, s3));
  }

  /** For rows of one or two vectors, so that x is loaded once. */
  private static void multiplyInRegisters(
      RowPointers rows, double[] x, int first, double[] products) {
    int end = rows.columns - LANES;
    DoubleVector left = load(x, first);
    DoubleVector right = load(x, first + end).mul(load(WINDOW, end));
    for (int i = 0; i < rows.count; i++) {
      double[] row = rows.arrays[i];
      int offset = rows.offsets[i];
      products[i] = total(load(row, offset).fma(left, load(row, offset + end).mul(right)));
    }
  }

  /** For rows of one or two vectors, where each load of y would wait for the store before it. */
  private static void combineInRegisters(
      RowPointers rows, int from, int to, double[] factors, double[] y, int offset) {
    int end = rows.columns - LANES;
    DoubleVector left = DoubleVector.zero(SPECIES);
    DoubleVector right = left;
    for (int i = from; i < to; i++) {
      DoubleVector factor = DoubleVector.broadcast(SPECIES, factors[i]);
      left = load(rows.arrays[i], rows.offsets[i]).fma(factor, left);
      right = load(rows.arrays[i], rows.offsets[i] + end).fma(factor, right);
    }
    // Both are loaded first, so their common entries get the same sum twice.
    right = right.add(load(y, offset + end));
    left.add(load(y, offset)).intoArray(y, offset);
    right.intoArray(y, offset + end);
  }

  /** Those rows share each load and store of y. Past the last row, it is repeated with factor 0. */
  private static void combineFour(
      RowPointers rows, int i, int stride, int last, double[] factors, double[] y, int offset) {
    int i1 = Math.min(i + stride, last);
    int i2 = Math.min(i1 + stride, last);
    int i3 = Math.min(i2 + stride, last);
    double[] a0 = rows.arrays[i];
    double[] a1 = rows.arrays[i1];
    double[] a2 = rows.arrays[i2];
    double[] a3 = rows.arrays[i3];
    int o0 = rows.offsets[i];
    int o1 = rows.offsets[i1];
    int o2 = rows.offsets[i2];
    int o3 = rows.offsets[i3];
    DoubleVector f0 = DoubleVector.broadcast(SPECIES, factors[i]);
    DoubleVector f1 = DoubleVector.broadcast(SPECIES, i + stride <= last ? factors[i1] : 0);
    DoubleVector f2 = DoubleVector.broadcast(SPECIES, i1 + stride <= last ? factors[i2] : 0);
    DoubleVector f3 = DoubleVector.broadcast(SPECIES, i2 + stride <= last ? factors[i3] : 0);
    int length = rows.columns;
    int j = head(o0);
    DoubleVector sum = load(a1, o1).fma(f1, load(a0, o0).mul(f0));
    sum = load(a3, o3).fma(f3, load(a2, o2).fma(f2, sum));
    sum.fma(load(WINDOW, 2 * LANES - j), load(y, offset)).intoArray(y, offset);
    int end = length - LANES;
    for (; j <= end; j += LANES) {
      sum = load(a1, o1 + j).fma(f1, load(a0, o0 + j).fma(f0, load(y, offset + j)));
      load(a3, o3 + j).fma(f3, load(a2, o2 + j).fma(f2, sum)).intoArray(y, offset + j);
    }
    sum = load(a1, o1 + end).fma(f1, load(a0, o0 + end).mul(f0));
    sum = load(a3, o3 + end).fma(f3, load(a2, o2 + end).fma(f2, sum));
    sum.fma(load(WINDOW, length - j), load(y, offset + end)).intoArray(y, offset + end);
  }

  @Override
  public void evaluate(Waves waves, double[] z, int rows, double[] into, int offset) {
    if (waves.phases.length < LANES) {
      NARROW.evaluate(waves, z, rows, into, offset);
    } else {
      VectorWaves.evaluate(waves, z, rows, into, offset);
    }
  }

  @Override
  public RowPanel panel(int capacity, int columns) {
    return new VectorPanel(capacity, columns);
  }

  @Override
  public RowPanel singlePanel(int capacity, int columns) {
    return new SinglePanel(capacity, columns);
  }

  @Override
  public void preciseDot(
      double[] a, int offset, double[] x, int first, int length, PreciseSum result) {
    DoubleVector high = DoubleVector.zero(SPECIES);
    DoubleVector low = high;
    DoubleVector squares = high;
    int j = 0;
    for (; j <= length - LANES; j += LANES) {
      DoubleVector u = load(a, offset + j);
      DoubleVector v = load(x, first + j);
      DoubleVector product = u.mul(v);
      DoubleVector sum = high.add(product);
      DoubleVector shifted = sum.sub(high);
      DoubleVector sumError = high.sub(sum.sub(shifted)).add(product.sub(shifted));
      low = low.add(sumError.add(u.fma(v, product.neg())));
      squares = product.fma(product, squares);
      high = sum;
    }
    high.intoArray(result.lanes, 0);
    result.add(result.lanes[0], total(low), total(squares));
    for (int lane = 1; lane < LANES; lane++) {
      result.add(result.lanes[lane], 0, 0);
    }
    for (; j < length; j++) {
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
    DoubleVector h = DoubleVector.broadcast(SPECIES, high);
    DoubleVector l = DoubleVector.broadcast(SPECIES, low);
    int j = 0;
    for (; j <= length - LANES; j += LANES) {
      DoubleVector u = load(a, offset + j);
      DoubleVector y = load(yHigh, first + j);
      DoubleVector product = u.mul(h);
      DoubleVector sum = y.add(product);
      DoubleVector shifted = sum.sub(y);
      DoubleVector sumError = y.sub(sum.sub(shifted)).add(product.sub(shifted));
      DoubleVector error = u.fma(l, sumError.add(u.fma(h, product.neg())));
      error.add(load(yLow, first + j)).intoArray(yLow, first + j);
      sum.intoArray(yHigh, first + j);
    }
    for (; j < length; j++) {
      Compensated.addProduct(a[offset + j], high, low, yHigh, yLow, first + j);
    }
  }

  static DoubleVector load(double[] array, int offset) {
    return DoubleVector.fromArray(SPECIES, array, offset);
  }

  private static double total(DoubleVector vector) {
    return vector.reduceLanes(VectorOperators.ADD);
  }
}
