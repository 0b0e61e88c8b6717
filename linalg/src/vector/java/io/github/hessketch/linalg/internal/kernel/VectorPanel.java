package io.github.hessketch.linalg.internal.kernel;

import static io.github.hessketch.linalg.internal.kernel.VectorKernels.LANES;
import static io.github.hessketch.linalg.internal.kernel.VectorKernels.SPECIES;

import jdk.incubator.vector.DoubleVector;

/**
 * The panel on the Vector API. It is cut into strips three vectors wide, each stored row after row.
 * Strips end at the last column, so the ragged one is the first, of which a triangle needs least.
 */
final class VectorPanel implements RowPanel {
  /** A block's rows: its sums and four operands fill AVX-512's 32 registers, or AVX2's 16. */
  private static final int HEIGHT = LANES == 8 ? 8 : 4;

  private static final int WIDTH = 3 * LANES;

  /** A whole number of blocks both ways. */
  private static final int STRIP = 24;

  /** The entries of strips that stay in the second-level cache while c's rows go by. */
  private static final int CACHED_ENTRIES = 1 << 15;

  private final int columns;
  private final int padding;
  private final int stripLength;
  private final double[] packed;

  VectorPanel(int capacity, int columns) {
    this.columns = columns;
    padding = Math.floorMod(-columns, STRIP);
    stripLength = (capacity | 1) * STRIP; // an odd count spreads a row over the cache's sets
    packed = new double[Math.multiplyExact((padding + columns) / STRIP, stripLength)];
  }

  private int position(int column) {
    return (padding + column) / STRIP * stripLength + (padding + column) % STRIP;
  }

  @Override
  public void set(int row, int column, double value) {
    packed[position(column) + row * STRIP] = value;
  }

  @Override
  public void put(int row, int column, double factor, double[] x, int offset, int length) {
    int at = position(column) + row * STRIP;
    int room = STRIP - (padding + column) % STRIP;
    for (int j = 0; j < length; room = STRIP) {
      int count = Math.min(room, length - j);
      copy(factor, x, offset + j, at, count);
      j += count;
      at += count + stripLength - STRIP;
    }
  }

  private void copy(double factor, double[] x, int offset, int at, int count) {
    if (count < LANES) {
      for (int j = 0; j < count; j++) {
        packed[at + j] = factor * x[offset + j];
      }
      return;
    }
    DoubleVector f = DoubleVector.broadcast(SPECIES, factor);
    for (int j = 0; j < STRIP; j += LANES) {
      int k = Math.min(j, count - LANES); // a fixed count unrolls, and an overlap does no harm
      DoubleVector.fromArray(SPECIES, x, offset + k).mul(f).intoArray(packed, at + k);
    }
  }

  @Override
  public void addProduct(
      RowPanel left, int depth, double[][] c, int from, int to, int first, boolean upper) {
    VectorPanel factors = (VectorPanel) left;
    double[] block = new double[HEIGHT * WIDTH];
    int span = Math.max(1, CACHED_ENTRIES / stripLength) * STRIP;
    int top = from - (factors.padding + from) % HEIGHT;
    for (int begin = blockStart(first); begin < columns; begin += span) {
      int end = Math.min(columns, begin + span);
      for (int i = top; i < (upper ? Math.min(to, end) : to); i += HEIGHT) {
        for (int j = upper ? Math.max(begin, blockStart(i)) : begin; j < end; j += WIDTH) {
          multiply(factors.packed, factors.position(i), packed, position(j), depth, block);
          for (int k = Math.max(i, from); k < Math.min(i + HEIGHT, to); k++) {
            add(block, (k - i) * WIDTH, c[k], j, upper ? Math.max(first, k) : first);
          }
        }
      }
    }
  }

  private int blockStart(int column) {
    return column - Math.floorMod(padding + column, WIDTH);
  }

  /** Adds a block's row to c's row from column j, but to no column before {@code first}. */
  private static void add(double[] block, int offset, double[] row, int j, int first) {
    if (j < first) {
      for (int k = first - j; k < WIDTH; k++) {
        row[j + k] += block[offset + k];
      }
      return;
    }
    for (int k = 0; k < WIDTH; k += LANES) {
      DoubleVector sum = DoubleVector.fromArray(SPECIES, row, j + k);
      sum.add(DoubleVector.fromArray(SPECIES, block, offset + k)).intoArray(row, j + k);
    }
  }

  /** One block of the product, whose sums stay in registers. */
  private static void multiply(
      double[] factors, int left, double[] packed, int right, int depth, double[] block) {
    DoubleVector zero = DoubleVector.zero(SPECIES);
    DoubleVector c00 = zero;
    DoubleVector c01 = zero;
    DoubleVector c02 = zero;
    DoubleVector c10 = zero;
    DoubleVector c11 = zero;
    DoubleVector c12 = zero;
    DoubleVector c20 = zero;
    DoubleVector c21 = zero;
    DoubleVector c22 = zero;
    DoubleVector c30 = zero;
    DoubleVector c31 = zero;
    DoubleVector c32 = zero;
    DoubleVector c40 = zero;
    DoubleVector c41 = zero;
    DoubleVector c42 = zero;
    DoubleVector c50 = zero;
    DoubleVector c51 = zero;
    DoubleVector c52 = zero;
    DoubleVector c60 = zero;
    DoubleVector c61 = zero;
    DoubleVector c62 = zero;
    DoubleVector c70 = zero;
    DoubleVector c71 = zero;
    DoubleVector c72 = zero;
    for (int r = 0; r < depth * STRIP; r += STRIP) {
      DoubleVector b0 = DoubleVector.fromArray(SPECIES, packed, right + r);
      DoubleVector b1 = DoubleVector.fromArray(SPECIES, packed, right + r + LANES);
      DoubleVector b2 = DoubleVector.fromArray(SPECIES, packed, right + r + 2 * LANES);
      DoubleVector a = DoubleVector.broadcast(SPECIES, factors[left + r]);
      c00 = a.fma(b0, c00);
      c01 = a.fma(b1, c01);
      c02 = a.fma(b2, c02);
      a = DoubleVector.broadcast(SPECIES, factors[left + r + 1]);
      c10 = a.fma(b0, c10);
      c11 = a.fma(b1, c11);
      c12 = a.fma(b2, c12);
      a = DoubleVector.broadcast(SPECIES, factors[left + r + 2]);
      c20 = a.fma(b0, c20);
      c21 = a.fma(b1, c21);
      c22 = a.fma(b2, c22);
      a = DoubleVector.broadcast(SPECIES, factors[left + r + 3]);
      c30 = a.fma(b0, c30);
      c31 = a.fma(b1, c31);
      c32 = a.fma(b2, c32);
      if (HEIGHT == 8) {
        a = DoubleVector.broadcast(SPECIES, factors[left + r + 4]);
        c40 = a.fma(b0, c40);
        c41 = a.fma(b1, c41);
        c42 = a.fma(b2, c42);
        a = DoubleVector.broadcast(SPECIES, factors[left + r + 5]);
        c50 = a.fma(b0, c50);
        c51 = a.fma(b1, c51);
        c52 = a.fma(b2, c52);
        a = DoubleVector.broadcast(SPECIES, factors[left + r + 6]);
        c60 = a.fma(b0, c60);
        c61 = a.fma(b1, c61);
        c62 = a.fma(b2, c62);
        a = DoubleVector.broadcast(SPECIES, factors[left + r + 7]);
        c70 = a.fma(b0, c70);
        c71 = a.fma(b1, c71);
        c72 = a.fma(b2, c72);
      }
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
    if (HEIGHT == 8) {
      c40.intoArray(block, 12 * LANES);
      c41.intoArray(block, 13 * LANES);
      c42.intoArray(block, 14 * LANES);
      c50.intoArray(block, 15 * LANES);
      c51.intoArray(block, 16 * LANES);
      c52.intoArray(block, 17 * LANES);
      c60.intoArray(block, 18 * LANES);
      c61.intoArray(block, 19 * LANES);
      c62.intoArray(block, 20 * LANES);
      c70.intoArray(block, 21 * LANES);
      c71.intoArray(block, 22 * LANES);
      c72.intoArray(block, 23 * LANES);
    }
  }
}
