package io.github.hessketch.inference.internal.sparse;

import io.github.hessketch.inference.internal.Roundoff;
import io.github.hessketch.inference.internal.preconditioner.Probes;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Finds a σ such that M ≤ σ²H on a face, by conjugate gradients on a random vector. They wipe out
 * every component of the vector, which by {@link FaceSystem#inverseTrace} rules out small
 * eigenvalues of M⁻¹H.
 */
final class StretchProbe {
  /** An eigenvalue is missed only if its standard normal component began below twice this. */
  private static final double WIPED_OUT = 1e-4;

  /** Beyond this σ², rounding would hide the error at the default tolerance. */
  private static final double MOST_SQUARED_STRETCH = 1e8;

  /** An entry of a null vector is taken for 0 below this; the vector began with entries near 1. */
  private static final double STRAY = 1e-7;

  /** Each correction of a null vector gains three digits or more, and it starts with seven. */
  private static final int CORRECTIONS = 3;

  private final SparseColumns columns;
  private final WorkingHessian hessian;
  private final BlockFactor factor;
  private final double[] ridges;
  private final double mostPasses;
  private boolean singular;

  StretchProbe(
      SparseColumns columns,
      WorkingHessian hessian,
      BlockFactor factor,
      double[] ridges,
      double mostPasses) {
    this.columns = columns;
    this.hessian = hessian;
    this.factor = factor;
    this.ridges = ridges;
    this.mostPasses = mostPasses;
  }

  /**
   * Returns σ, which is infinite if H is too ill-conditioned or the passes run out. For a singular
   * H it holds on H's range, outside which no prediction changes.
   */
  double stretch(boolean[] face) {
    double[] normal = Probes.normal(face.length);
    Arrays.setAll(normal, k -> face[k] ? normal[k] : 0);
    FaceSystem system = solve(normal.clone(), WIPED_OUT);
    if (system == null) {
      singular = true;
      // Solving Hu = Hv wipes out all of v that H sees. The rest must be invisible to A too.
      double[] v = factor.unwhiten(normal);
      double[] image = factor.whiten(hessian.times(v, ridges));
      system = solve(image, Roundoff.NEGLIGIBLE * Vectors.norm(normal));
      if (system == null || !isNull(Vectors.plus(v, -1, system.solution))) {
        return Double.POSITIVE_INFINITY;
      }
    }
    return Math.sqrt(Math.max(1, 2 * system.inverseTrace()));
  }

  /** Returns whether {@link #stretch} has found H singular. */
  boolean singular() {
    return singular;
  }

  /**
   * Returns whether a vector, once corrected, cancels in every row. Each row is judged at its own
   * scale, since beside one enormous row all others look like rounding in H.
   */
  private boolean isNull(double[] vector) {
    for (int corrections = 0; ; corrections++) {
      double[] cleaned = new double[vector.length];
      for (int k = 0; k < vector.length; k++) {
        cleaned[k] = Math.abs(vector[k]) * Math.sqrt(hessian.diagonal[k]) > STRAY ? vector[k] : 0;
        if (cleaned[k] != 0 && ridges[k] > 0) {
          return false;
        }
      }
      if (columns.uncancelled(hessian.working, cleaned) <= Roundoff.NEGLIGIBLE) {
        return true;
      }
      // A product with A itself keeps the digits that its Gram matrix loses.
      double[] image = factor.whiten(columns.hessianTimes(hessian.working, vector));
      FaceSystem system =
          corrections < CORRECTIONS ? solve(image, WIPED_OUT * Vectors.norm(image)) : null;
      if (system == null) {
        return false;
      }
      Vectors.axpy(-1, system.solution, vector);
    }
  }

  /** Runs conjugate gradients until this residual is left, or returns null. */
  private @Nullable FaceSystem solve(double[] whitened, double goal) {
    FaceSystem system = new FaceSystem(hessian, factor, ridges, whitened);
    while (!(system.residual() <= goal)) {
      if (columns.passes() > mostPasses
          || !system.step()
          || 2 * system.inverseTrace() > MOST_SQUARED_STRETCH) {
        return null;
      }
    }
    return system;
  }
}
