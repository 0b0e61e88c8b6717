package io.github.hessketch.inference.internal.objective;

import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.linalg.internal.pass.SquaredLossPass;

/** Hv and v'Hv for each of several v. The second is summed as squares, so it is never negative. */
public final class HessianProducts {
  public final double[][] images;
  public final double[] energies;

  /** Takes the sums of a {@link SquaredLossPass} without targets, and a diagonal to add. */
  public HessianProducts(double[][] v, double[][] descent, double[] losses, double[] ridges) {
    images = new double[v.length][];
    energies = Vectors.times(2, losses);
    for (int c = 0; c < v.length; c++) {
      images[c] = Vectors.times(-1, descent[c]);
      for (int j = 0; j < ridges.length; j++) {
        images[c][j] += ridges[j] * v[c][j];
        energies[c] += ridges[j] * v[c][j] * v[c][j];
      }
    }
  }

  /**
   * Multiplies by the rows' weighted Gram matrix plus a diagonal, which may be empty, in one pass.
   */
  public static HessianProducts of(RowSource rows, double[] ridges, double[][] v, int threads) {
    SquaredLossPass.Sums sums = rows.run(new SquaredLossPass(v, false), threads);
    return new HessianProducts(v, sums.descent, sums.losses, ridges);
  }

  /** Multiplies by the rows' weighted Gram matrix in twice the working precision. */
  public static HessianProducts precisely(RowSource rows, double[][] v, int threads) {
    GradientSums sums = rows.run(new PreciseSquaredPass(v, false), threads);
    return new HessianProducts(
        v, Vectors.plus(sums.descent, 1, sums.descentLow), sums.losses, new double[0]);
  }
}
