package io.github.hessketch.linalg.internal.kernel;

import static io.github.hessketch.linalg.internal.kernel.VectorKernels.LANES;
import static io.github.hessketch.linalg.internal.kernel.VectorKernels.SPECIES;

import jdk.incubator.vector.DoubleVector;

/** The panel in double precision. */
final class VectorPanel extends StripPanel {
  private static final int WIDTH = VECTORS * LANES;
  private static final int STRIP = strip(WIDTH);

  private final double[] packed;

  VectorPanel(int capacity, int columns) {
    super(capacity, columns, WIDTH, Double.BYTES);
    packed = new double[entries()];
  }

  @Override
  public void set(int row, int column, double value) {
    packed[position(column) + row * STRIP] = value;
  }

  @Override
  public void put(int row, int column, double factor, double[] x, int offset, int length) {
    int head = Math.min(length, Math.floorMod(-padding - column, STRIP));
    int end = length - (length - head) % STRIP;
    copy(factor, x, offset, position(column) + row * STRIP, head);
    int at = position(column + head) + row * STRIP;
    DoubleVector f = DoubleVector.broadcast(SPECIES, factor);
    for (int j = head; j < end; j += STRIP) {
      for (int k = 0; k < STRIP; k += LANES) {
        DoubleVector.fromArray(SPECIES, x, offset + j + k).mul(f).intoArray(packed, at + k);
      }
      at += stripLength;
    }
    copy(factor, x, offset + end, at, length - end);
  }

  /** Fills a part of one strip's row. */
  private void copy(double factor, double[] x, int offset, int at, int count) {
    for (int j = 0; j < count; j++) {
      packed[at + j] = factor * x[offset + j];
    }
  }

  @Override
  void multiplyBlock(StripPanel factors, int left, int right, int depth, double[] block) {
    multiply(((VectorPanel) factors).packed, left, packed, right, depth, block);
  }

  @Override
  void addWhole(double[] block, int offset, double[] row, int j) {
    for (int k = 0; k < WIDTH; k += LANES) {
      DoubleVector sum = DoubleVector.fromArray(SPECIES, row, j + k);
      sum.add(DoubleVector.fromArray(SPECIES, block, offset + k)).intoArray(row, j + k);
    }
  }

  /** One block of the product. Its conditions are constants, which the compiler resolves. */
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
      DoubleVector b2 =
          VECTORS == 3 ? DoubleVector.fromArray(SPECIES, packed, right + r + 2 * LANES) : zero;
      DoubleVector a = DoubleVector.broadcast(SPECIES, factors[left + r]);
      c00 = a.fma(b0, c00);
      c01 = a.fma(b1, c01);
      c02 = VECTORS == 3 ? a.fma(b2, c02) : zero;
      a = DoubleVector.broadcast(SPECIES, factors[left + r + 1]);
      c10 = a.fma(b0, c10);
      c11 = a.fma(b1, c11);
      c12 = VECTORS == 3 ? a.fma(b2, c12) : zero;
      a = DoubleVector.broadcast(SPECIES, factors[left + r + 2]);
      c20 = a.fma(b0, c20);
      c21 = a.fma(b1, c21);
      c22 = VECTORS == 3 ? a.fma(b2, c22) : zero;
      a = DoubleVector.broadcast(SPECIES, factors[left + r + 3]);
      c30 = a.fma(b0, c30);
      c31 = a.fma(b1, c31);
      c32 = VECTORS == 3 ? a.fma(b2, c32) : zero;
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
    c10.intoArray(block, WIDTH);
    c11.intoArray(block, WIDTH + LANES);
    c20.intoArray(block, 2 * WIDTH);
    c21.intoArray(block, 2 * WIDTH + LANES);
    c30.intoArray(block, 3 * WIDTH);
    c31.intoArray(block, 3 * WIDTH + LANES);
    if (VECTORS == 3) {
      c02.intoArray(block, 2 * LANES);
      c12.intoArray(block, WIDTH + 2 * LANES);
      c22.intoArray(block, 2 * WIDTH + 2 * LANES);
      c32.intoArray(block, 3 * WIDTH + 2 * LANES);
    }
    if (HEIGHT == 8) {
      c40.intoArray(block, 4 * WIDTH);
      c41.intoArray(block, 4 * WIDTH + LANES);
      c42.intoArray(block, 4 * WIDTH + 2 * LANES);
      c50.intoArray(block, 5 * WIDTH);
      c51.intoArray(block, 5 * WIDTH + LANES);
      c52.intoArray(block, 5 * WIDTH + 2 * LANES);
      c60.intoArray(block, 6 * WIDTH);
      c61.intoArray(block, 6 * WIDTH + LANES);
      c62.intoArray(block, 6 * WIDTH + 2 * LANES);
      c70.intoArray(block, 7 * WIDTH);
      c71.intoArray(block, 7 * WIDTH + LANES);
      c72.intoArray(block, 7 * WIDTH + 2 * LANES);
    }
  }
}
