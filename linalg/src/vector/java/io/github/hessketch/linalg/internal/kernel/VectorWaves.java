package io.github.hessketch.linalg.internal.kernel;

import static io.github.hessketch.linalg.internal.kernel.VectorKernels.LANES;
import static io.github.hessketch.linalg.internal.kernel.VectorKernels.SPECIES;

import jdk.incubator.vector.DoubleVector;

/** {@link Waves} on the Vector API, with the bits of the scalar kernel. */
final class VectorWaves {
  /** The frequencies that stay in the second-level cache while the rows go by. */
  private static final int CACHED_ENTRIES = 1 << 14;

  private VectorWaves() {}

  /** Needs at least a vector of waves. */
  static void evaluate(Waves waves, double[] z, int rows, double[] into, int offset) {
    int count = waves.phases.length;
    int span = Math.max(LANES, CACHED_ENTRIES / Math.max(1, waves.inputs) & -LANES);
    int begin = 0;
    for (; begin + span < count; begin += span) {
      for (int i = 0; i < rows; i += 4) {
        turnsOfFour(waves, z, i, Math.min(i + 4, rows) - 1, begin, begin + span, into, offset);
      }
    }
    // The cosines are taken as soon as a row's last span is done, while that is in the cache.
    for (int i = 0; i < rows; i += 4) {
      int last = Math.min(i + 4, rows) - 1;
      turnsOfFour(waves, z, i, last, begin, count, into, offset);
      int from = offset + i * count;
      int to = offset + (last + 1) * count;
      int whole = to - (to - from) % LANES;
      // The last vector overlaps its neighbour, so its turns are saved before they are replaced.
      double[] tail = new double[LANES];
      System.arraycopy(into, to - LANES, tail, 0, LANES);
      takeCosines(into, from, whole, waves.scale);
      takeCosines(tail, 0, LANES, waves.scale);
      System.arraycopy(tail, 0, into, to - LANES, LANES);
    }
  }

  /** Four rows share each load of a frequency. Past the last row, that one is repeated. */
  private static void turnsOfFour(
      Waves waves, double[] z, int i, int last, int begin, int end, double[] into, int offset) {
    int i1 = Math.min(i + 1, last);
    int i2 = Math.min(i + 2, last);
    int inputs = waves.inputs;
    int count = waves.phases.length;
    for (int next = begin; next < end; next += LANES) {
      int j = Math.min(next, count - LANES);
      DoubleVector t0 = DoubleVector.fromArray(SPECIES, waves.phases, j);
      DoubleVector t1 = t0;
      DoubleVector t2 = t0;
      DoubleVector t3 = t0;
      for (int k = 0; k < inputs; k++) {
        DoubleVector f = DoubleVector.fromArray(SPECIES, waves.frequencies, k * count + j);
        t0 = t0.add(f.mul(DoubleVector.broadcast(SPECIES, z[i * inputs + k])));
        t1 = t1.add(f.mul(DoubleVector.broadcast(SPECIES, z[i1 * inputs + k])));
        t2 = t2.add(f.mul(DoubleVector.broadcast(SPECIES, z[i2 * inputs + k])));
        t3 = t3.add(f.mul(DoubleVector.broadcast(SPECIES, z[last * inputs + k])));
      }
      t0.intoArray(into, offset + i * count + j);
      t1.intoArray(into, offset + i1 * count + j);
      t2.intoArray(into, offset + i2 * count + j);
      t3.intoArray(into, offset + last * count + j);
    }
  }

  private static void takeCosines(double[] turns, int from, int to, double scale) {
    DoubleVector rounder = DoubleVector.broadcast(SPECIES, Waves.ROUNDER);
    DoubleVector quarter = DoubleVector.broadcast(SPECIES, 0.25);
    DoubleVector factor = DoubleVector.broadcast(SPECIES, scale);
    DoubleVector s0 = DoubleVector.broadcast(SPECIES, Waves.S0);
    DoubleVector s1 = DoubleVector.broadcast(SPECIES, Waves.S1);
    DoubleVector s2 = DoubleVector.broadcast(SPECIES, Waves.S2);
    DoubleVector s3 = DoubleVector.broadcast(SPECIES, Waves.S3);
    DoubleVector s4 = DoubleVector.broadcast(SPECIES, Waves.S4);
    DoubleVector s5 = DoubleVector.broadcast(SPECIES, Waves.S5);
    DoubleVector s6 = DoubleVector.broadcast(SPECIES, Waves.S6);
    DoubleVector s7 = DoubleVector.broadcast(SPECIES, Waves.S7);
    for (int j = from; j < to; j += LANES) {
      DoubleVector t = DoubleVector.fromArray(SPECIES, turns, j);
      DoubleVector u = quarter.sub(t.sub(t.add(rounder).sub(rounder)).abs());
      DoubleVector q = u.mul(u);
      DoubleVector sum = q.mul(s7).add(s6).mul(q).add(s5).mul(q).add(s4);
      sum = sum.mul(q).add(s3).mul(q).add(s2).mul(q).add(s1).mul(q).add(s0);
      sum.mul(u).mul(factor).intoArray(turns, j);
    }
  }
}
