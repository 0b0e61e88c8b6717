package io.github.hessketch.inference.internal.penalty;

import io.github.hessketch.linalg.internal.dense.Factorisations;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.factor.Triangles;
import io.github.hessketch.linalg.internal.kernel.Kernels;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import org.ejml.data.DMatrixRMaj;

/**
 * The singular values and right singular vectors V of R, after the intercept is eliminated. In this
 * basis the quadratic model is diagonal, and the nuclear norm is unchanged.
 */
final class SingularBasis {
  /** Falling and positive. */
  final double[] values;

  private final double[][] vectors;
  private final int free;
  private final double interceptScale;

  /** How much the best intercept falls when each other coefficient grows by one. */
  private final double[] coupling;

  SingularBasis(HessianFactor factor, int free) {
    this.free = free;
    interceptScale = factor.scale(0);
    double[][] r = factor.unitColumns();
    int d = factor.columns() - free;
    if (free > 0) {
      Triangles.reflect(r, 0);
    }
    coupling = new double[d];
    DMatrixRMaj rest = new DMatrixRMaj(r.length - free, d);
    for (int j = 0; j < d; j++) {
      double scale = factor.scale(j + free);
      coupling[j] = free == 0 ? 0 : r[0][j + 1] / r[0][0] * scale / interceptScale;
      for (int i = 0; i < rest.numRows; i++) {
        rest.data[i * d + j] = r[i + free][j + free] * scale;
      }
    }
    if (rest.numRows == 0) {
      values = new double[0];
      vectors = new double[0][];
    } else {
      Factorisations.Svd svd = NuclearBall.factorisations(rest).svd(rest);
      values = svd.values;
      vectors = Vectors.rowsOf(svd.vTransposed);
    }
  }

  /** Returns V'x for each output, one after another. */
  double[] rotate(double[][] x) {
    double[] rotated = new double[x.length * values.length];
    for (int i = 0; i < values.length; i++) {
      for (int c = 0; c < x.length; c++) {
        rotated[c * values.length + i] =
            Kernels.get().dot(vectors[i], 0, x[c], free, coupling.length);
      }
    }
    return rotated;
  }

  /** As {@link #rotate}, for the descent direction that remains once the intercept is optimal. */
  double[] rotateDescent(double[][] descent) {
    double[][] reduced = new double[descent.length][];
    for (int c = 0; c < descent.length; c++) {
      reduced[c] = descent[c].clone();
      Kernels.get().axpy(-descent[c][0], coupling, 0, reduced[c], free, coupling.length);
    }
    return rotate(reduced);
  }

  /** Returns Vz for each output, leaving the intercepts at 0. */
  double[][] unrotate(double[] z, int outputs) {
    double[][] x = new double[outputs][free + coupling.length];
    for (int i = 0; i < values.length; i++) {
      for (int c = 0; c < outputs; c++) {
        Kernels.get().axpy(z[c * values.length + i], vectors[i], 0, x[c], free, coupling.length);
      }
    }
    return x;
  }

  /** Gives {@code next} the intercepts that minimise the model around x. */
  void fitIntercepts(double[][] next, double[][] x, double[][] descent, double step) {
    for (int c = 0; free > 0 && c < x.length; c++) {
      double carried =
          Kernels.get().dot(coupling, 0, Vectors.plus(next[c], -1, x[c]), 1, coupling.length);
      next[c][0] = x[c][0] + step * descent[c][0] / interceptScale / interceptScale - carried;
    }
  }
}
