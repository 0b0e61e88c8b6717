package io.github.hessketch.linalg.internal.kernel;

import static io.github.hessketch.linalg.internal.kernel.VectorKernels.LANES;
import static io.github.hessketch.linalg.internal.kernel.VectorKernels.SPECIES;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** The panel in single precision, which has twice the entries in a vector. */
final class SinglePanel extends StripPanel {
  private static final VectorSpecies<Float> FLOATS = SPECIES.withLanes(float.class);
  private static final int SINGLES = 2 * LANES;
  private static final int WIDTH = VECTORS * SINGLES;
  private static final int STRIP = strip(WIDTH);

  private final float[] packed;
  private final float[] sums = new float[HEIGHT * WIDTH];

  SinglePanel(int capacity, int columns) {
    super(capacity, columns, WIDTH, Float.BYTES);
    packed = new float[entries()];
  }

  @Override
  public void set(int row, int column, double value) {
    packed[position(column) + row * STRIP] = (float) value;
  }

  @Override
  public void put(int row, int column, double factor, double[] x, int offset, int length) {
    int head = Math.min(length, Math.floorMod(-padding - column, STRIP));
    round(factor, x, offset, position(column) + row * STRIP, head);
    int at = position(column + head) + row * STRIP;
    for (int j = head; j < length; j += STRIP) {
      round(factor, x, offset + j, at, Math.min(STRIP, length - j));
      at += stripLength;
    }
  }

  private void round(double factor, double[] x, int offset, int at, int count) {
    for (int j = 0; j < count; j++) {
      packed[at + j] = (float) (factor * x[offset + j]);
    }
  }

  @Override
  void multiplyBlock(StripPanel factors, int left, int right, int depth, double[] block) {
    multiply(((SinglePanel) factors).packed, left, packed, right, depth, sums);
    for (int k = 0; k < HEIGHT * WIDTH; k++) {
      block[k] = sums[k];
    }
  }

  @Override
  void addWhole(double[] block, int offset, double[] row, int j) {
    for (int k = 0; k < WIDTH; k += LANES) {
      DoubleVector sum = DoubleVector.fromArray(SPECIES, row, j + k);
      sum.add(DoubleVector.fromArray(SPECIES, block, offset + k)).intoArray(row, j + k);
    }
  }

  /** VectorPanel's block in floats. Vectors stay in registers only in code of their own type. */
  private static void multiply(
      float[] factors, int left, float[] packed, int right, int depth, float[] block) {
    FloatVector zero = FloatVector.zero(FLOATS);
    FloatVector c00 = zero;
    FloatVector c01 = zero;
    FloatVector c02 = zero;
    FloatVector c10 = zero;
    FloatVector c11 = zero;
    FloatVector c12 = zero;
    FloatVector c20 = zero;
    FloatVector c21 = zero;
    FloatVector c22 = zero;
    FloatVector c30 = zero;
    FloatVector c31 = zero;
    FloatVector c32 = zero;
    FloatVector c40 = zero;
    FloatVector c41 = zero;
    FloatVector c42 = zero;
    FloatVector c50 = zero;
    FloatVector c51 = zero;
    FloatVector c52 = zero;
    FloatVector c60 = zero;
    FloatVector c61 = zero;
    FloatVector c62 = zero;
    FloatVector c70 = zero;
    FloatVector c71 = zero;
    FloatVector c72 = zero;
    for (int r = 0; r < depth * STRIP; r += STRIP) {
      FloatVector b0 = FloatVector.fromArray(FLOATS, packed, right + r);
      FloatVector b1 = FloatVector.fromArray(FLOATS, packed, right + r + SINGLES);
      FloatVector b2 =
          VECTORS == 3 ? FloatVector.fromArray(FLOATS, packed, right + r + 2 * SINGLES) : zero;
      FloatVector a = FloatVector.broadcast(FLOATS, factors[left + r]);
      c00 = a.fma(b0, c00);
      c01 = a.fma(b1, c01);
      c02 = VECTORS == 3 ? a.fma(b2, c02) : zero;
      a = FloatVector.broadcast(FLOATS, factors[left + r + 1]);
      c10 = a.fma(b0, c10);
      c11 = a.fma(b1, c11);
      c12 = VECTORS == 3 ? a.fma(b2, c12) : zero;
      a = FloatVector.broadcast(FLOATS, factors[left + r + 2]);
      c20 = a.fma(b0, c20);
      c21 = a.fma(b1, c21);
      c22 = VECTORS == 3 ? a.fma(b2, c22) : zero;
      a = FloatVector.broadcast(FLOATS, factors[left + r + 3]);
      c30 = a.fma(b0, c30);
      c31 = a.fma(b1, c31);
      c32 = VECTORS == 3 ? a.fma(b2, c32) : zero;
      if (HEIGHT == 8) {
        a = FloatVector.broadcast(FLOATS, factors[left + r + 4]);
        c40 = a.fma(b0, c40);
        c41 = a.fma(b1, c41);
        c42 = a.fma(b2, c42);
        a = FloatVector.broadcast(FLOATS, factors[left + r + 5]);
        c50 = a.fma(b0, c50);
        c51 = a.fma(b1, c51);
        c52 = a.fma(b2, c52);
        a = FloatVector.broadcast(FLOATS, factors[left + r + 6]);
        c60 = a.fma(b0, c60);
        c61 = a.fma(b1, c61);
        c62 = a.fma(b2, c62);
        a = FloatVector.broadcast(FLOATS, factors[left + r + 7]);
        c70 = a.fma(b0, c70);
        c71 = a.fma(b1, c71);
        c72 = a.fma(b2, c72);
      }
    }
    c00.intoArray(block, 0);
    c01.intoArray(block, SINGLES);
    c10.intoArray(block, WIDTH);
    c11.intoArray(block, WIDTH + SINGLES);
    c20.intoArray(block, 2 * WIDTH);
    c21.intoArray(block, 2 * WIDTH + SINGLES);
    c30.intoArray(block, 3 * WIDTH);
    c31.intoArray(block, 3 * WIDTH + SINGLES);
    if (VECTORS == 3) {
      c02.intoArray(block, 2 * SINGLES);
      c12.intoArray(block, WIDTH + 2 * SINGLES);
      c22.intoArray(block, 2 * WIDTH + 2 * SINGLES);
      c32.intoArray(block, 3 * WIDTH + 2 * SINGLES);
    }
    if (HEIGHT == 8) {
      c40.intoArray(block, 4 * WIDTH);
      c41.intoArray(block, 4 * WIDTH + SINGLES);
      c42.intoArray(block, 4 * WIDTH + 2 * SINGLES);
      c50.intoArray(block, 5 * WIDTH);
      c51.intoArray(block, 5 * WIDTH + SINGLES);
      c52.intoArray(block, 5 * WIDTH + 2 * SINGLES);
      c60.intoArray(block, 6 * WIDTH);
      c61.intoArray(block, 6 * WIDTH + SINGLES);
      c62.intoArray(block, 6 * WIDTH + 2 * SINGLES);
      c70.intoArray(block, 7 * WIDTH);
      c71.intoArray(block, 7 * WIDTH + SINGLES);
      c72.intoArray(block, 7 * WIDTH + 2 * SINGLES);
    }
  }
}
