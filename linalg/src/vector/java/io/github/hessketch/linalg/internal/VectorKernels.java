package io.github.hessketch.linalg.internal;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import org.jspecify.annotations.Nullable;

/**
 * The kernels on the Vector API. No vector crosses a call that might not be inlined, since it would
 * then be allocated. Tails are scalar, because masked loads are slow on Java 17.
 */
final class VectorKernels implements Kernels {
  private static final VectorSpecies<Double> SPECIES =
      DoubleVector.SPECIES_PREFERRED.length() > 8
          ? DoubleVector.SPECIES_512
          : DoubleVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();

  VectorKernels() {
    // Fused multiply-add comes with AVX2 and with NEON. Without it each one is emulated.
    if (LANES < 4 && !"aarch64".equals(System.getProperty("os.arch"))) {
      throw new UnsupportedOperationException("the processor has no fast fused multiply-add");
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
  public void multiply(DenseRows rows, double[] x, double[] products) {
    int i = 0;
    for (; i + 4 <= rows.count; i += 4) {
      multiplyFour(rows, i, x, products);
    }
    for (; i < rows.count; i++) {
      products[i] = dot(rows.arrays[i], rows.offsets[i], x, 0, rows.columns);
    }
  }

  /** Four rows share each load of x, and keep four reads from memory under way. */
  private static void multiplyFour(DenseRows rows, int i, double[] x, double[] products) {
    double[] a0 = rows.arrays[i];
    double[] a1 = rows.arrays[i + 1];
    double[] a2 = rows.arrays[i + 2];
    double[] a3 = rows.arrays[i + 3];
    int o0 = rows.offsets[i];
    int o1 = rows.offsets[i + 1];
    int o2 = rows.offsets[i + 2];
    int o3 = rows.offsets[i + 3];
    DoubleVector s0 = DoubleVector.zero(SPECIES);
    DoubleVector s1 = s0;
    DoubleVector s2 = s0;
    DoubleVector s3 = s0;
    int length = rows.columns;
    int j = 0;
    for (; j <= length - LANES; j += LANES) {
      DoubleVector v = load(x, j);
      s0 = load(a0, o0 + j).fma(v, s0);
      s1 = load(a1, o1 + j).fma(v, s1);
      s2 = load(a2, o2 + j).fma(v, s2);
      s3 = load(a3, o3 + j).fma(v, s3);
    }
    double t0 = total(s0);
    double t1 = total(s1);
    double t2 = total(s2);
    double t3 = total(s3);
    for (; j < length; j++) {
      t0 += a0[o0 + j] * x[j];
      t1 += a1[o1 + j] * x[j];
      t2 += a2[o2 + j] * x[j];
      t3 += a3[o3 + j] * x[j];
    }
    products[i] = t0;
    products[i + 1] = t1;
    products[i + 2] = t2;
    products[i + 3] = t3;
  }

  @Override
  public void combine(DenseRows rows, int from, int to, double[] factors, double[] y, int offset) {
    int i = from;
    for (; i + 2 <= to; i += 4) {
      combineFour(rows, i, to - 1, factors, y, offset);
    }
    if (i < to) {
      axpy(factors[i], rows.arrays[i], rows.offsets[i], y, offset, rows.columns);
    }
  }

  /**
   * Four rows share each load and store of y. Past the last row, that one counts again with factor
   * 0.
   */
  private static void combineFour(
      DenseRows rows, int i, int last, double[] factors, double[] y, int offset) {
    double[] a0 = rows.arrays[i];
    double[] a1 = rows.arrays[i + 1];
    double[] a2 = rows.arrays[Math.min(i + 2, last)];
    double[] a3 = rows.arrays[Math.min(i + 3, last)];
    int o0 = rows.offsets[i];
    int o1 = rows.offsets[i + 1];
    int o2 = rows.offsets[Math.min(i + 2, last)];
    int o3 = rows.offsets[Math.min(i + 3, last)];
    double third = i + 2 <= last ? factors[i + 2] : 0;
    double fourth = i + 3 <= last ? factors[i + 3] : 0;
    DoubleVector f0 = DoubleVector.broadcast(SPECIES, factors[i]);
    DoubleVector f1 = DoubleVector.broadcast(SPECIES, factors[i + 1]);
    DoubleVector f2 = DoubleVector.broadcast(SPECIES, third);
    DoubleVector f3 = DoubleVector.broadcast(SPECIES, fourth);
    int length = rows.columns;
    int j = 0;
    for (; j <= length - LANES; j += LANES) {
      DoubleVector sum = load(a0, o0 + j).fma(f0, load(y, offset + j));
      sum = load(a1, o1 + j).fma(f1, sum);
      sum = load(a2, o2 + j).fma(f2, sum);
      load(a3, o3 + j).fma(f3, sum).intoArray(y, offset + j);
    }
    for (; j < length; j++) {
      y[offset + j] +=
          (a0[o0 + j] * factors[i] + a1[o1 + j] * factors[i + 1])
              + (a2[o2 + j] * third + a3[o3 + j] * fourth);
    }
  }

  /**
   * Reads four quarters of the run as four streams, and adds each four rows to the descent while it
   * multiplies the next four, so that memory is never idle.
   */
  @Override
  public void descend(
      DenseRows rows,
      int from,
      int to,
      double[] x,
      double[] targets,
      double @Nullable [] weights,
      double[] residuals,
      double[] descent) {
    int d = rows.columns;
    int quarter = d < LANES ? 0 : (to - from) / 4;
    double[] carried = new double[4];
    // The last columns are read as one more vector, which overlaps the one before it. The edge
    // holds
    // x for it, with zeros in the overlap, and then its sums.
    int tail = d % LANES;
    double[] edge = new double[2 * LANES];
    System.arraycopy(x, d - tail, edge, LANES - tail, tail);
    for (int t = 0; quarter > 0 && t <= quarter; t++) {
      int next = rows.offsets[from + Math.min(t, quarter - 1)];
      int last = rows.offsets[from + Math.max(t - 1, 0)];
      multiplyAndCombine(rows.arrays[from], next, last, quarter * d, d, x, carried, descent, edge);
      for (int s = 0, i = from + t; s < 4 && t < quarter; s++, i += quarter) {
        residuals[i] = targets[i] - carried[s];
        carried[s] = weights == null ? residuals[i] : weights[i] * residuals[i];
      }
    }
    axpy(1, edge, 2 * LANES - tail, descent, d - tail, tail);
    Kernels.super.descend(rows, from + 4 * quarter, to, x, targets, weights, residuals, descent);
  }

  /**
   * Adds the four last rows times {@code carried} to y, and leaves the next rows' products there.
   */
  private static void multiplyAndCombine(
      double[] a,
      int next,
      int last,
      int gap,
      int length,
      double[] x,
      double[] carried,
      double[] y,
      double[] edge) {
    DoubleVector s0 = DoubleVector.zero(SPECIES);
    DoubleVector s1 = s0;
    DoubleVector s2 = s0;
    DoubleVector s3 = s0;
    DoubleVector f0 = DoubleVector.broadcast(SPECIES, carried[0]);
    DoubleVector f1 = DoubleVector.broadcast(SPECIES, carried[1]);
    DoubleVector f2 = DoubleVector.broadcast(SPECIES, carried[2]);
    DoubleVector f3 = DoubleVector.broadcast(SPECIES, carried[3]);
    int next1 = next + gap;
    int next2 = next1 + gap;
    int next3 = next2 + gap;
    int last1 = last + gap;
    int last2 = last1 + gap;
    int last3 = last2 + gap;
    int j = 0;
    for (; j <= length - LANES; j += LANES) {
      DoubleVector v = load(x, j);
      s0 = load(a, next + j).fma(v, s0);
      s1 = load(a, next1 + j).fma(v, s1);
      s2 = load(a, next2 + j).fma(v, s2);
      s3 = load(a, next3 + j).fma(v, s3);
      DoubleVector sum = load(a, last + j).fma(f0, load(y, j));
      sum = load(a, last1 + j).fma(f1, sum);
      sum = load(a, last2 + j).fma(f2, sum);
      load(a, last3 + j).fma(f3, sum).intoArray(y, j);
    }
    j = length - LANES;
    DoubleVector v = load(edge, 0);
    DoubleVector sum = load(a, last + j).fma(f0, load(edge, LANES));
    sum = load(a, last1 + j).fma(f1, sum);
    sum = load(a, last2 + j).fma(f2, sum);
    load(a, last3 + j).fma(f3, sum).intoArray(edge, LANES);
    carried[0] = total(load(a, next + j).fma(v, s0));
    carried[1] = total(load(a, next1 + j).fma(v, s1));
    carried[2] = total(load(a, next2 + j).fma(v, s2));
    carried[3] = total(load(a, next3 + j).fma(v, s3));
  }

  @Override
  public void gram(double[] packed, int rows, int columns, double[] c) {
    int side = Kernels.padded(columns);
    double[] block = new double[12 * LANES];
    for (int j = 0; j < columns; j += 3 * LANES) {
      int right = j / PANEL * rows * PANEL + j % PANEL;
      for (int i = 0; i < Math.min(columns, j + 3 * LANES); i += 4) {
        gramBlock(packed, i / PANEL * rows * PANEL + i % PANEL, right, rows, block);
        for (int r = 0; r < 4; r++) {
          axpy(1, block, r * 3 * LANES, c, (i + r) * side + j, 3 * LANES);
        }
      }
    }
  }

  /** Four rows by three vectors of the product: twelve sums and four operands fill 16 registers. */
  private static void gramBlock(double[] packed, int left, int right, int rows, double[] block) {
    DoubleVector c00 = DoubleVector.zero(SPECIES);
    DoubleVector c01 = c00;
    DoubleVector c02 = c00;
    DoubleVector c10 = c00;
    DoubleVector c11 = c00;
    DoubleVector c12 = c00;
    DoubleVector c20 = c00;
    DoubleVector c21 = c00;
    DoubleVector c22 = c00;
    DoubleVector c30 = c00;
    DoubleVector c31 = c00;
    DoubleVector c32 = c00;
    for (int r = 0; r < rows * PANEL; r += PANEL) {
      DoubleVector b0 = load(packed, right + r);
      DoubleVector b1 = load(packed, right + r + LANES);
      DoubleVector b2 = load(packed, right + r + 2 * LANES);
      DoubleVector a = DoubleVector.broadcast(SPECIES, packed[left + r]);
      c00 = a.fma(b0, c00);
      c01 = a.fma(b1, c01);
      c02 = a.fma(b2, c02);
      a = DoubleVector.broadcast(SPECIES, packed[left + r + 1]);
      c10 = a.fma(b0, c10);
      c11 = a.fma(b1, c11);
      c12 = a.fma(b2, c12);
      a = DoubleVector.broadcast(SPECIES, packed[left + r + 2]);
      c20 = a.fma(b0, c20);
      c21 = a.fma(b1, c21);
      c22 = a.fma(b2, c22);
      a = DoubleVector.broadcast(SPECIES, packed[left + r + 3]);
      c30 = a.fma(b0, c30);
      c31 = a.fma(b1, c31);
      c32 = a.fma(b2, c32);
    }
    c00.intoArray(block, 0);
    c01.intoArray(block, LANES);
    c02.intoArray(block, 2 * LANES);
    c10.intoArray(block, 3 * LANES);
    c11.intoArray(block, 4 * LANES);
    c12.intoArray(block, 5 * LANES);
    c20.intoArray(block, 6 * LANES);
    c21.intoArray(block, 7 * LANES);
    c22.intoArray(block, 8 * LANES);
    c30.intoArray(block, 9 * LANES);
    c31.intoArray(block, 10 * LANES);
    c32.intoArray(block, 11 * LANES);
  }

  @Override
  public void preciseDot(double[] a, int offset, double[] x, int length, double[] result) {
    DoubleVector high = DoubleVector.zero(SPECIES);
    DoubleVector low = high;
    DoubleVector squares = high;
    int j = 0;
    for (; j <= length - LANES; j += LANES) {
      DoubleVector u = load(a, offset + j);
      DoubleVector v = load(x, j);
      DoubleVector product = u.mul(v);
      DoubleVector sum = high.add(product);
      DoubleVector shifted = sum.sub(high);
      DoubleVector sumError = high.sub(sum.sub(shifted)).add(product.sub(shifted));
      low = low.add(sumError.add(u.fma(v, product.neg())));
      squares = product.fma(product, squares);
      high = sum;
    }
    double lowTotal = total(low);
    double squaresTotal = total(squares);
    high.intoArray(result, 0);
    double highTotal = 0;
    for (int lane = 0; lane < LANES; lane++) {
      double sum = highTotal + result[lane];
      lowTotal += Compensated.sumError(highTotal, result[lane], sum);
      highTotal = sum;
    }
    result[0] = highTotal;
    result[1] = lowTotal;
    result[2] = squaresTotal;
    for (; j < length; j++) {
      Compensated.addToDot(a[offset + j], x[j], result);
    }
  }

  @Override
  public void preciseAxpy(
      double high, double low, double[] a, int offset, double[] yHigh, double[] yLow, int length) {
    DoubleVector h = DoubleVector.broadcast(SPECIES, high);
    DoubleVector l = DoubleVector.broadcast(SPECIES, low);
    int j = 0;
    for (; j <= length - LANES; j += LANES) {
      DoubleVector u = load(a, offset + j);
      DoubleVector y = load(yHigh, j);
      DoubleVector product = u.mul(h);
      DoubleVector sum = y.add(product);
      DoubleVector shifted = sum.sub(y);
      DoubleVector sumError = y.sub(sum.sub(shifted)).add(product.sub(shifted));
      DoubleVector error = u.fma(l, sumError.add(u.fma(h, product.neg())));
      error.add(load(yLow, j)).intoArray(yLow, j);
      sum.intoArray(yHigh, j);
    }
    for (; j < length; j++) {
      Compensated.addProduct(a[offset + j], high, low, yHigh, yLow, j);
    }
  }

  private static DoubleVector load(double[] array, int offset) {
    return DoubleVector.fromArray(SPECIES, array, offset);
  }

  private static double total(DoubleVector vector) {
    return vector.reduceLanes(VectorOperators.ADD);
  }
}
