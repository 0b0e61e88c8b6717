package io.github.hessketch.linalg.internal.factor;

import io.github.hessketch.linalg.internal.kernel.Kernels;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.linalg.internal.support.Threads;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The directions that a rank-deficient factor does not see. */
final class NullSpace {
  private final List<double[]> directions = new ArrayList<>();
  private final List<double[]> orthonormal = new ArrayList<>();
  private final int free;

  /** The first {@code free} coordinates, an intercept, do not count in the norm. */
  NullSpace(double[][] r, double[] scales, int[] order, int free) {
    this.free = free;
    for (int k = r.length; k < order.length; k++) {
      Threads.checkInterrupt();
      double[] direction = dependence(r, k, scales, order);
      directions.add(direction);
      double[] unit = direction.clone();
      if (normalise(unit)) {
        removeFrom(unit);
        if (normalise(unit)) {
          orthonormal.add(unit);
        }
      }
    }
  }

  /** Writes dependent column k in terms of the basic ones. */
  private static double[] dependence(double[][] r, int k, double[] scales, int[] order) {
    double[] shares = new double[r.length];
    double[] direction = new double[order.length];
    for (int i = r.length - 1; i >= 0; i--) {
      double rest = r[i][k] - Kernels.get().dot(r[i], i + 1, shares, i + 1, r.length - i - 1);
      // Rounding left on a tiny column would swamp the direction once the scaling is undone.
      shares[i] = Math.abs(rest) < Triangles.CUTOFF / 16 ? 0 : rest / r[i][i];
      direction[order[i]] = -shares[i] / scales[order[i]];
    }
    direction[order[k]] = 1 / scales[order[k]];
    return direction;
  }

  private boolean normalise(double[] direction) {
    double norm = Vectors.norm(Arrays.copyOfRange(direction, free, direction.length));
    for (int j = 0; j < direction.length; j++) {
      direction[j] /= norm;
    }
    return norm > 0;
  }

  /** Returns one direction per dependent column, in pivot order. */
  List<double[]> directions() {
    return directions;
  }

  /** Moves x to the shortest point with the same image. The second sweep removes rounding. */
  void removeFrom(double[] x) {
    for (int sweep = 0; sweep < 2; sweep++) {
      for (double[] unit : orthonormal) {
        Vectors.axpy(-Kernels.get().dot(unit, free, x, free, x.length - free), unit, x);
      }
    }
  }
}
