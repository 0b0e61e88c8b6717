package io.github.hessketch.inference.internal.sparse;

import io.github.hessketch.inference.internal.preconditioner.Probes;
import java.util.Arrays;

/**
 * Finds a σ such that M ≤ σ²H for a {@link BlockFactor}, by conjugate gradients on a random vector.
 * They wipe out every component of the vector, which by {@link FaceSystem#inverseTrace} rules out
 * small eigenvalues of M⁻¹H.
 */
final class StretchProbe {
  /** An eigenvalue is missed only if its standard normal component began below twice this. */
  private static final double WIPED_OUT = 1e-4;

  /**
   * In a vector of covariance H, an eigenvalue μ has a component of size √μ. Reducing it to this, a
   * little above its rounding, finds each μ above 1e-16. A smaller one counts as 0.
   */
  private static final double WIPED_OUT_IN_RANGE = 1e-12;

  /** Beyond this σ², rounding would hide the error at the default tolerance. */
  private static final double MOST_SQUARED_STRETCH = 1e8;

  private StretchProbe() {}

  /**
   * Returns σ, which is infinite if H is too ill-conditioned on the face or the passes run out. For
   * a singular H it holds on H's range, outside which no prediction changes.
   */
  static double of(
      SparseColumns columns,
      WorkingHessian hessian,
      BlockFactor factor,
      double[] ridges,
      boolean[] face,
      double mostPasses) {
    double[] normal = Probes.normal(face.length);
    Arrays.setAll(normal, k -> face[k] ? normal[k] : 0);
    double stretch =
        wipeOut(
            columns,
            new FaceSystem(hessian, factor, ridges, normal.clone()),
            WIPED_OUT,
            mostPasses);
    if (Double.isFinite(stretch)) {
      return stretch;
    }
    double[] sample = columns.sample(hessian.working);
    Arrays.setAll(sample, k -> sample[k] + Math.sqrt(ridges[k]) * normal[k]);
    FaceSystem inRange = new FaceSystem(hessian, factor, ridges, factor.whiten(sample));
    return wipeOut(columns, inRange, WIPED_OUT_IN_RANGE, mostPasses);
  }

  private static double wipeOut(
      SparseColumns columns, FaceSystem system, double goal, double mostPasses) {
    while (!(system.residual() <= goal)) {
      if (columns.passes() > mostPasses
          || !system.step()
          || 2 * system.inverseTrace() > MOST_SQUARED_STRETCH) {
        return Double.POSITIVE_INFINITY;
      }
    }
    return Math.sqrt(Math.max(1, 2 * system.inverseTrace()));
  }
}
