package io.github.hessketch.inference;

import io.github.hessketch.models.LearnedSketch;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/** Seeded synthetic data. */
public final class Examples {
  private Examples() {}

  public static double[][] gaussian(int n, int d, long seed) {
    Random random = new Random(seed);
    double[][] a = new double[n][d];
    for (double[] row : a) {
      Arrays.setAll(row, j -> random.nextGaussian());
    }
    return a;
  }

  static double[] gaussian(int n, long seed) {
    return gaussian(1, n, ~seed)[0];
  }

  /** Random singular vectors, with singular values falling evenly on a log scale from 1. */
  static double[][] conditioned(int n, int d, double condition, long seed) {
    Random random = new Random(seed);
    DMatrixRMaj u = orthonormal(n, d, random);
    double[] values = new double[d];
    Arrays.setAll(values, j -> Math.pow(condition, -j / Math.max(1.0, d - 1)));
    CommonOps_DDRM.multCols(u, values);
    return CommonOps_DDRM.mult(u, orthonormal(d, d, random), null).get2DData();
  }

  private static DMatrixRMaj orthonormal(int n, int d, Random random) {
    var qr = DecompositionFactory_DDRM.qr();
    qr.decompose(new DMatrixRMaj(gaussian(n, d, random.nextLong())));
    return qr.getQ(null, true);
  }

  /** Ax for a random x, plus noise of this size relative to it. */
  static double[] targets(double[][] a, double noise, long seed) {
    double[] b = Oracles.times(a, gaussian(a[0].length, seed));
    double size = Oracles.norm(b) / Math.sqrt(b.length);
    double[] errors = gaussian(b.length, seed + 1);
    Arrays.setAll(b, i -> b[i] + noise * size * errors[i]);
    return b;
  }

  static DMatrixRMaj targets(double[][] a, int outputs, double noise, long seed) {
    double[][] columns = new double[outputs][];
    Arrays.setAll(columns, c -> targets(a, noise, seed + 2L * c));
    return CommonOps_DDRM.transpose(new DMatrixRMaj(columns), null);
  }

  /** Labels or counts drawn around a moderate linear predictor. */
  static double[] targets(Loss loss, double[][] a, long seed) {
    double[] b = targets(a, 1, seed);
    double size = Oracles.norm(b) / Math.sqrt(b.length);
    Random random = new Random(seed);
    for (int i = 0; i < b.length && loss != Loss.SQUARED; i++) {
      double p = b[i] / size;
      b[i] =
          loss == Loss.LOGISTIC
              ? Math.signum(p + random.nextGaussian())
              : Math.floor(Math.exp(Math.min(p, 5)) + random.nextDouble())
                  + (loss == Loss.GAMMA ? 0.5 : 0);
    }
    return b;
  }

  static double[][] withOnes(double[][] a) {
    return Arrays.stream(a)
        .map(row -> DoubleStream.concat(DoubleStream.of(1), Arrays.stream(row)).toArray())
        .toArray(double[][]::new);
  }

  static double[][] copy(double[][] a) {
    return Arrays.stream(a).map(double[]::clone).toArray(double[][]::new);
  }

  /** A sketch of the learned type, with arbitrary values. */
  static LearnedSketch learned(int m, int n, long seed) {
    Random random = new Random(seed);
    double[] values = new double[n];
    Arrays.setAll(values, i -> (random.nextBoolean() ? 1 : -1) * (0.5 + random.nextDouble()));
    return LearnedSketch.of(
        m, new int[][] {random.ints(n, 0, m).toArray()}, new double[][] {values});
  }
}
