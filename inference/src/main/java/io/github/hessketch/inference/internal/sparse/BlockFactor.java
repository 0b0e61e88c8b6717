package io.github.hessketch.inference.internal.sparse;

import io.github.hessketch.linalg.internal.kernel.Vectors;

/**
 * The R of a preconditioner M = R'R for a {@link WorkingHessian} on one face. Once the intercept is
 * eliminated, M has the Hessian's diagonal, and its block for the few well-filled columns. The
 * numeric columns of a table are often nearly collinear, while sparse columns overlap little.
 * Vectors have an entry for each working column, which R⁻¹ and R⁻ᵀ clear outside the face.
 */
final class BlockFactor {
  private final double[] centres;
  private final double[] inverseRoots;

  /** Where the well-filled columns are, and the lower Cholesky factor of their correlations. */
  private final int[] places;

  private final double[][] triangle;
  private double condition = 1;

  /** The face has any intercept. */
  BlockFactor(WorkingHessian hessian, double[] ridges, boolean[] face) {
    centres = hessian.centres;
    inverseRoots = new double[face.length];
    double uncentred = 1;
    for (int k = 0; k < face.length; k++) {
      if (face[k]) {
        double diagonal = hessian.spreads[k] + ridges[k];
        inverseRoots[k] = 1 / Math.sqrt(diagonal);
        uncentred = Math.max(uncentred, hessian.diagonal[k] / diagonal);
      }
    }
    int[] members = Indices.where(hessian.filled.length, a -> face[hessian.filled[a]]);
    places = Indices.pick(hessian.filled, members);
    triangle = new double[places.length][places.length];
    for (int a = 0; a < places.length; a++) {
      double[] row = triangle[a];
      for (int b = 0; b < a; b++) {
        double correlation =
            hessian.block[members[a]][members[b]]
                * inverseRoots[places[a]]
                * inverseRoots[places[b]];
        row[b] = (correlation - Vectors.dot(row, triangle[b])) / triangle[b][b];
      }
      // A column that depends on the earlier ones gets the pivot 1, which keeps M definite.
      double pivot = 1 - Vectors.dot(row, row);
      row[a] = pivot > WorkingHessian.LEAST_SPREAD * uncentred ? Math.sqrt(pivot) : 1;
      condition = Math.max(condition, 1 / row[a]);
    }
    condition *= Math.sqrt(uncentred);
  }

  /** Estimates by how much R⁻ᵀ magnifies a gradient whose entries are the columns' lengths. */
  double condition() {
    return condition;
  }

  /** Returns R⁻ᵀg. */
  double[] whiten(double[] g) {
    double[] y = new double[g.length];
    for (int k = 0; k < y.length; k++) {
      y[k] = (g[k] - centres[k] * g[0]) * inverseRoots[k];
    }
    for (int a = 0; a < places.length; a++) {
      for (int b = 0; b < a; b++) {
        y[places[a]] -= triangle[a][b] * y[places[b]];
      }
      y[places[a]] /= triangle[a][a];
    }
    return y;
  }

  /** Returns R⁻¹y. */
  double[] unwhiten(double[] y) {
    double[] x = y.clone();
    for (int a = places.length - 1; a >= 0; a--) {
      x[places[a]] /= triangle[a][a];
      for (int b = 0; b < a; b++) {
        x[places[b]] -= triangle[a][b] * x[places[a]];
      }
    }
    for (int k = 0; k < x.length; k++) {
      x[k] *= inverseRoots[k];
    }
    if (x.length > 0) {
      x[0] -= Vectors.dot(centres, x);
    }
    return x;
  }
}
