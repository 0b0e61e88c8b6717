package io.github.hessketch.linalg.internal.dense;

import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/** Dense factorisations of matrices whose size does not depend on n. No argument is modified. */
public interface Factorisations {
  /** A thin singular value decomposition U diag(values) V', with falling values. */
  final class Svd {
    public final DMatrixRMaj u;
    public final double[] values;
    public final DMatrixRMaj vTransposed;

    Svd(DMatrixRMaj u, double[] values, DMatrixRMaj vTransposed) {
      this.u = u;
      this.values = values;
      this.vTransposed = vTransposed;
    }
  }

  /** Returns OpenBLAS if the work repays loading it and it is on the class path, else Java. */
  static Factorisations forWork(double flops) {
    return flops > 1e8 ? FactorisationChoice.BEST : JavaFactorisations.INSTANCE;
  }

  /** Returns the square R of a QR decomposition, padded with zeros if the matrix is wide. */
  DMatrixRMaj triangle(DMatrixRMaj a);

  /** Returns the R of two square upper triangles, one on top of the other. */
  default DMatrixRMaj merge(DMatrixRMaj first, DMatrixRMaj second) {
    return triangle(CommonOps_DDRM.concatRowsMulti(first, second));
  }

  /** Returns the upper R with R'R = a, or null if a is not positive definite. */
  default @Nullable DMatrixRMaj cholesky(DMatrixRMaj a) {
    double[][] r = Vectors.rowsOf(a);
    for (int i = 0; i < r.length; i++) {
      Arrays.fill(r[i], 0, i, 0);
    }
    return Cholesky.decompose(r, 1) ? new DMatrixRMaj(r) : null;
  }

  /** Returns the thin singular value decomposition. */
  Svd svd(DMatrixRMaj a);

  /** Returns the singular values, falling. */
  double[] singularValues(DMatrixRMaj a);

  /** Returns ab. */
  DMatrixRMaj multiply(DMatrixRMaj a, DMatrixRMaj b);
}
