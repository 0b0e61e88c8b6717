package io.github.hessketch.inference.internal.wide;

import io.github.hessketch.inference.internal.objective.HessianDiagonal;
import io.github.hessketch.linalg.internal.factor.Factor;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.Arrays;

/**
 * The R of a Hessian that is diagonal once the intercept is eliminated: ‖Rx‖² = s(x₀ + m'x)² + Σ
 * dⱼxⱼ², for the total weight s and the columns' means m. The true Hessian has the centred Gram
 * matrix plus the ridge in place of d, so with the ridge alone as d this is a lower bound of it. A
 * column with dⱼ = 0 is left out.
 */
final class DiagonalFactor implements Factor {
  private final int free;
  private final double[] centres;
  private final double[] inverseRoots;
  private final double[] lengths;

  /** Takes as d the ridges plus a share of the centred Gram matrix's diagonal. */
  DiagonalFactor(HessianDiagonal hessian, double[] ridges, double share, int free) {
    this.free = free;
    centres = new double[ridges.length];
    inverseRoots = new double[ridges.length];
    lengths = new double[ridges.length];
    for (int j = 0; j < ridges.length; j++) {
      lengths[j] = Math.sqrt(hessian.square(j) + ridges[j]);
      if (j < free) {
        inverseRoots[j] = 1 / lengths[j];
      } else if (ridges[j] > 0) {
        centres[j] = hessian.centre(j);
        inverseRoots[j] = 1 / Math.sqrt(ridges[j] + share * hessian.spread(j));
      }
    }
  }

  @Override
  public int rank() {
    return lengths.length;
  }

  @Override
  public int columns() {
    return lengths.length;
  }

  @Override
  public double condition() {
    return scaledNorm(inverseRoots);
  }

  @Override
  public double scale(int column) {
    return lengths[column];
  }

  @Override
  public double[] whiten(double[] g) {
    double[] y = new double[g.length];
    double intercept = free * g[0];
    for (int j = 0; j < y.length; j++) {
      y[j] = (g[j] - centres[j] * intercept) * inverseRoots[j];
    }
    return y;
  }

  @Override
  public double[] unwhiten(double[] y) {
    double[] x = new double[y.length];
    for (int j = 0; j < x.length; j++) {
      x[j] = y[j] * inverseRoots[j];
    }
    x[0] -= Vectors.dot(centres, x);
    return x;
  }

  @Override
  public double scaledNorm(double[] x) {
    double[] scaled = new double[x.length];
    Arrays.setAll(scaled, j -> x[j] * lengths[j]);
    return Vectors.norm(scaled);
  }
}
