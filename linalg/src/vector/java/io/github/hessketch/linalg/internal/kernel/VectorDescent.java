package io.github.hessketch.linalg.internal.kernel;

import static io.github.hessketch.linalg.internal.kernel.VectorKernels.LANES;
import static io.github.hessketch.linalg.internal.kernel.VectorKernels.SPECIES;
import static io.github.hessketch.linalg.internal.kernel.VectorKernels.load;
import static jdk.incubator.vector.VectorOperators.ADD;

import jdk.incubator.vector.DoubleVector;

/**
 * The fused gradient for several x, as two matrix products on rows that stay in the second-level
 * cache. Each vector of A that is loaded meets five x, which makes arithmetic the limit.
 */
final class VectorDescent {
  /** Five times two sums and their operands fit 16 registers, and five times four fit 32. */
  private static final int GROUP = 5;

  /** The room that a group takes. HotSpot drops a loop's range checks only for a power of two. */
  private static final int PITCH = 8;

  private static final boolean ROOMY = VectorKernels.REGISTERS == 32;
  private static final int SPAN = ROOMY ? 4 : 2;

  /** Fewer x than this are faster one at a time than as a group filled up with zeros. */
  private static final int FEWEST = ROOMY ? 4 : GROUP;

  /** The entries of the rows that both products read: half of a small second-level cache. */
  private static final int CACHED_ENTRIES = 1 << 15;

  /** The number of leading x that are taken in groups. The others are the caller's. */
  final int count;

  private final RowPointers rows;
  private final double[][] x;
  private final int first;
  private final int height;
  private final int whole;
  private final double[][] groups;

  /** For each row of a block, a group's products, and then its factors. */
  private final double[] factors;

  /** Column 0 meets entry {@code first} of each x. */
  VectorDescent(RowPointers rows, double[][] x, int first) {
    this.rows = rows;
    this.x = x;
    this.first = first;
    count = x.length % GROUP < FEWEST ? x.length - x.length % GROUP : x.length;
    height = Math.min(rows.count, Math.max(16, CACHED_ENTRIES / rows.columns & -SPAN));
    whole = rows.columns & -LANES;
    factors = new double[(height + SPAN) * PITCH];
    groups = new double[(count + GROUP - 1) / GROUP][];
    for (int c = 0; c < count; c += GROUP) {
      groups[c / GROUP] = interleave(x, c, first, whole);
    }
  }

  /** Returns whether there are enough x, and enough rows to repay laying them side by side. */
  static boolean suits(RowPointers rows, double[][] x) {
    return x.length >= FEWEST && rows.columns >= SPAN * LANES && rows.count >= 16;
  }

  /** Does {@link Kernels#multiplyEach}. */
  void multiplyEach(double[][] products) {
    for (int top = 0; top < rows.count; top += height) {
      int bottom = Math.min(rows.count, top + height);
      for (int c = 0; c < count; c += GROUP) {
        int group = multiplyBlock(top, bottom, c);
        for (int g = 0; g < group; g++) {
          for (int i = top; i < bottom; i++) {
            products[c + g][i] = factors[(i - top) * PITCH + g];
          }
        }
      }
    }
  }

  /** Does {@link Kernels#descend}. */
  void descend(Residuals residuals, double[][] descent) {
    double[] sums = new double[GROUP * SPAN * LANES];
    for (int top = 0; top < rows.count; top += height) {
      int bottom = Math.min(rows.count, top + height);
      for (int c = 0; c < count; c += GROUP) {
        int group = multiplyBlock(top, bottom, c);
        for (int g = 0; g < group; g++) {
          for (int i = top; i < bottom; i++) {
            int at = (i - top) * PITCH + g;
            factors[at] = residuals.fromProduct(c + g, i, factors[at]);
          }
        }
        for (int next = 0; next < rows.columns; next += SPAN * LANES) {
          int j = Math.min(next, rows.columns - SPAN * LANES); // the last one overlaps
          combine(rows, top, bottom, j, factors, sums);
          for (int g = 0; g < group; g++) {
            add(sums, g * SPAN * LANES, descent[c + g], first + j, next - j);
          }
        }
      }
    }
  }

  /** Multiplies the rows [top, bottom) by the group that starts at c, and returns its size. */
  private int multiplyBlock(int top, int bottom, int c) {
    int group = Math.min(GROUP, count - c);
    int stride = (bottom - top + SPAN - 1) / SPAN;
    for (int i = 0; i < stride; i++) {
      multiply(rows, top + i, stride, groups[c / GROUP], factors, i * PITCH);
    }
    for (int j = whole; j < rows.columns; j++) {
      for (int i = top; i < bottom; i++) {
        double entry = rows.arrays[i][rows.offsets[i] + j];
        for (int g = 0; g < group; g++) {
          factors[(i - top) * PITCH + g] += entry * x[c + g][first + j];
        }
      }
    }
    return group;
  }

  /** Adds one x's sums to y, but for the first {@code done} of them. */
  private static void add(double[] sums, int at, double[] y, int offset, int done) {
    if (done > 0) {
      for (int k = done; k < SPAN * LANES; k++) {
        y[offset + k] += sums[at + k];
      }
      return;
    }
    for (int k = 0; k < SPAN * LANES; k += LANES) {
      load(y, offset + k).add(load(sums, at + k)).intoArray(y, offset + k);
    }
  }

  /**
   * Lays five x from the c-th side by side, vector by vector, so that one index serves them all.
   */
  private static double[] interleave(double[][] x, int c, int first, int whole) {
    double[] group = new double[PITCH * whole];
    for (int g = 0; g < GROUP && c + g < x.length; g++) {
      for (int j = 0; j < whole; j += LANES) {
        load(x[c + g], first + j).intoArray(group, PITCH * j + g * LANES);
      }
    }
    return group;
  }

  /**
   * Multiplies the whole vectors of rows i, i + stride and so on by five x. Past the last row, that
   * one is repeated.
   */
  private static void multiply(
      RowPointers rows, int i, int stride, double[] x, double[] products, int at) {
    int i0 = Math.min(i, rows.count - 1);
    int i1 = Math.min(i + stride, rows.count - 1);
    int i2 = Math.min(i + 2 * stride, rows.count - 1);
    int i3 = Math.min(i + 3 * stride, rows.count - 1);
    double[] a0 = rows.arrays[i0];
    double[] a1 = rows.arrays[i1];
    double[] a2 = rows.arrays[i2];
    double[] a3 = rows.arrays[i3];
    int o0 = rows.offsets[i0];
    int o1 = rows.offsets[i1];
    int o2 = rows.offsets[i2];
    int o3 = rows.offsets[i3];
    DoubleVector zero = DoubleVector.zero(SPECIES);
    DoubleVector s00 = zero;
    DoubleVector s01 = zero;
    DoubleVector s02 = zero;
    DoubleVector s03 = zero;
    DoubleVector s04 = zero;
    DoubleVector s10 = zero;
    DoubleVector s11 = zero;
    DoubleVector s12 = zero;
    DoubleVector s13 = zero;
    DoubleVector s14 = zero;
    DoubleVector s20 = zero;
    DoubleVector s21 = zero;
    DoubleVector s22 = zero;
    DoubleVector s23 = zero;
    DoubleVector s24 = zero;
    DoubleVector s30 = zero;
    DoubleVector s31 = zero;
    DoubleVector s32 = zero;
    DoubleVector s33 = zero;
    DoubleVector s34 = zero;
    int whole = x.length / PITCH;
    for (int j = 0; j < whole; j += LANES) {
      DoubleVector u0 = load(a0, o0 + j);
      DoubleVector u1 = load(a1, o1 + j);
      DoubleVector u2 = ROOMY ? load(a2, o2 + j) : zero;
      DoubleVector u3 = ROOMY ? load(a3, o3 + j) : zero;
      DoubleVector v = load(x, PITCH * j);
      s00 = u0.fma(v, s00);
      s10 = u1.fma(v, s10);
      s20 = ROOMY ? u2.fma(v, s20) : zero;
      s30 = ROOMY ? u3.fma(v, s30) : zero;
      v = load(x, PITCH * j + LANES);
      s01 = u0.fma(v, s01);
      s11 = u1.fma(v, s11);
      s21 = ROOMY ? u2.fma(v, s21) : zero;
      s31 = ROOMY ? u3.fma(v, s31) : zero;
      v = load(x, PITCH * j + 2 * LANES);
      s02 = u0.fma(v, s02);
      s12 = u1.fma(v, s12);
      s22 = ROOMY ? u2.fma(v, s22) : zero;
      s32 = ROOMY ? u3.fma(v, s32) : zero;
      v = load(x, PITCH * j + 3 * LANES);
      s03 = u0.fma(v, s03);
      s13 = u1.fma(v, s13);
      s23 = ROOMY ? u2.fma(v, s23) : zero;
      s33 = ROOMY ? u3.fma(v, s33) : zero;
      v = load(x, PITCH * j + 4 * LANES);
      s04 = u0.fma(v, s04);
      s14 = u1.fma(v, s14);
      s24 = ROOMY ? u2.fma(v, s24) : zero;
      s34 = ROOMY ? u3.fma(v, s34) : zero;
    }
    products[at] = s00.reduceLanes(ADD);
    products[at + 1] = s01.reduceLanes(ADD);
    products[at + 2] = s02.reduceLanes(ADD);
    products[at + 3] = s03.reduceLanes(ADD);
    products[at + 4] = s04.reduceLanes(ADD);
    products[at + stride * PITCH] = s10.reduceLanes(ADD);
    products[at + stride * PITCH + 1] = s11.reduceLanes(ADD);
    products[at + stride * PITCH + 2] = s12.reduceLanes(ADD);
    products[at + stride * PITCH + 3] = s13.reduceLanes(ADD);
    products[at + stride * PITCH + 4] = s14.reduceLanes(ADD);
    if (ROOMY) {
      products[at + 2 * stride * PITCH] = s20.reduceLanes(ADD);
      products[at + 2 * stride * PITCH + 1] = s21.reduceLanes(ADD);
      products[at + 2 * stride * PITCH + 2] = s22.reduceLanes(ADD);
      products[at + 2 * stride * PITCH + 3] = s23.reduceLanes(ADD);
      products[at + 2 * stride * PITCH + 4] = s24.reduceLanes(ADD);
      products[at + 3 * stride * PITCH] = s30.reduceLanes(ADD);
      products[at + 3 * stride * PITCH + 1] = s31.reduceLanes(ADD);
      products[at + 3 * stride * PITCH + 2] = s32.reduceLanes(ADD);
      products[at + 3 * stride * PITCH + 3] = s33.reduceLanes(ADD);
      products[at + 3 * stride * PITCH + 4] = s34.reduceLanes(ADD);
    }
  }

  /** Writes five combinations of the rows [top, bottom), for a few vectors from column j. */
  private static void combine(
      RowPointers rows, int top, int bottom, int j, double[] factors, double[] sums) {
    DoubleVector zero = DoubleVector.zero(SPECIES);
    DoubleVector s00 = zero;
    DoubleVector s01 = zero;
    DoubleVector s02 = zero;
    DoubleVector s03 = zero;
    DoubleVector s10 = zero;
    DoubleVector s11 = zero;
    DoubleVector s12 = zero;
    DoubleVector s13 = zero;
    DoubleVector s20 = zero;
    DoubleVector s21 = zero;
    DoubleVector s22 = zero;
    DoubleVector s23 = zero;
    DoubleVector s30 = zero;
    DoubleVector s31 = zero;
    DoubleVector s32 = zero;
    DoubleVector s33 = zero;
    DoubleVector s40 = zero;
    DoubleVector s41 = zero;
    DoubleVector s42 = zero;
    DoubleVector s43 = zero;
    for (int i = 0; i < bottom - top; i++) {
      double[] a = rows.arrays[top + i];
      int offset = rows.offsets[top + i] + j;
      int at = i * PITCH;
      DoubleVector u0 = load(a, offset);
      DoubleVector u1 = load(a, offset + LANES);
      DoubleVector u2 = ROOMY ? load(a, offset + 2 * LANES) : zero;
      DoubleVector u3 = ROOMY ? load(a, offset + 3 * LANES) : zero;
      DoubleVector f = DoubleVector.broadcast(SPECIES, factors[at]);
      s00 = f.fma(u0, s00);
      s01 = f.fma(u1, s01);
      s02 = ROOMY ? f.fma(u2, s02) : zero;
      s03 = ROOMY ? f.fma(u3, s03) : zero;
      f = DoubleVector.broadcast(SPECIES, factors[at + 1]);
      s10 = f.fma(u0, s10);
      s11 = f.fma(u1, s11);
      s12 = ROOMY ? f.fma(u2, s12) : zero;
      s13 = ROOMY ? f.fma(u3, s13) : zero;
      f = DoubleVector.broadcast(SPECIES, factors[at + 2]);
      s20 = f.fma(u0, s20);
      s21 = f.fma(u1, s21);
      s22 = ROOMY ? f.fma(u2, s22) : zero;
      s23 = ROOMY ? f.fma(u3, s23) : zero;
      f = DoubleVector.broadcast(SPECIES, factors[at + 3]);
      s30 = f.fma(u0, s30);
      s31 = f.fma(u1, s31);
      s32 = ROOMY ? f.fma(u2, s32) : zero;
      s33 = ROOMY ? f.fma(u3, s33) : zero;
      f = DoubleVector.broadcast(SPECIES, factors[at + 4]);
      s40 = f.fma(u0, s40);
      s41 = f.fma(u1, s41);
      s42 = ROOMY ? f.fma(u2, s42) : zero;
      s43 = ROOMY ? f.fma(u3, s43) : zero;
    }
    s00.intoArray(sums, 0);
    s01.intoArray(sums, LANES);
    s10.intoArray(sums, SPAN * LANES);
    s11.intoArray(sums, SPAN * LANES + LANES);
    s20.intoArray(sums, 2 * SPAN * LANES);
    s21.intoArray(sums, 2 * SPAN * LANES + LANES);
    s30.intoArray(sums, 3 * SPAN * LANES);
    s31.intoArray(sums, 3 * SPAN * LANES + LANES);
    s40.intoArray(sums, 4 * SPAN * LANES);
    s41.intoArray(sums, 4 * SPAN * LANES + LANES);
    if (ROOMY) {
      s02.intoArray(sums, 2 * LANES);
      s03.intoArray(sums, 3 * LANES);
      s12.intoArray(sums, SPAN * LANES + 2 * LANES);
      s13.intoArray(sums, SPAN * LANES + 3 * LANES);
      s22.intoArray(sums, 2 * SPAN * LANES + 2 * LANES);
      s23.intoArray(sums, 2 * SPAN * LANES + 3 * LANES);
      s32.intoArray(sums, 3 * SPAN * LANES + 2 * LANES);
      s33.intoArray(sums, 3 * SPAN * LANES + 3 * LANES);
      s42.intoArray(sums, 4 * SPAN * LANES + 2 * LANES);
      s43.intoArray(sums, 4 * SPAN * LANES + 3 * LANES);
    }
  }
}
