package io.github.hessketch.linalg.internal.dense;

import io.github.hessketch.linalg.internal.kernel.Kernels;
import io.github.hessketch.linalg.internal.kernel.RowPanel;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.SingularOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.SingularValueDecomposition_F64;

/** The factorisations in pure Java: on our kernels, but for EJML's singular values. */
final class JavaFactorisations implements Factorisations {
  static final Factorisations INSTANCE = new JavaFactorisations();

  /** Terms in one product of panels. */
  private static final int DEPTH = 126;

  /** Narrower products would mostly multiply padding. */
  private static final int PANEL_COLUMNS = 24;

  private JavaFactorisations() {}

  @Override
  public DMatrixRMaj triangle(DMatrixRMaj a) {
    return Householder.triangle(a);
  }

  @Override
  public Svd svd(DMatrixRMaj a) {
    SingularValueDecomposition_F64<DMatrixRMaj> svd = decompose(a, true);
    DMatrixRMaj u = svd.getU(null, false);
    DMatrixRMaj vTransposed = svd.getV(null, true);
    double[] values = Arrays.copyOf(svd.getSingularValues(), svd.numberOfSingularValues());
    SingularOps_DDRM.descendingOrder(u, false, values, values.length, vTransposed, true);
    return new Svd(u, values, vTransposed);
  }

  @Override
  public double[] singularValues(DMatrixRMaj a) {
    SingularValueDecomposition_F64<DMatrixRMaj> svd = decompose(a, false);
    double[] negated =
        Vectors.times(-1, Arrays.copyOf(svd.getSingularValues(), svd.numberOfSingularValues()));
    Arrays.sort(negated);
    return Vectors.times(-1, negated);
  }

  private static SingularValueDecomposition_F64<DMatrixRMaj> decompose(
      DMatrixRMaj a, boolean vectors) {
    SingularValueDecomposition_F64<DMatrixRMaj> svd =
        DecompositionFactory_DDRM.svd(vectors, vectors, true);
    if (!svd.decompose(a.copy())) {
      throw new ArithmeticException("a singular value decomposition did not converge");
    }
    return svd;
  }

  @Override
  public DMatrixRMaj multiply(DMatrixRMaj a, DMatrixRMaj b) {
    if (Math.min(a.numRows, b.numCols) < PANEL_COLUMNS) {
      return CommonOps_DDRM.mult(a, b, null);
    }
    double[][] c = new double[a.numRows][b.numCols];
    RowPanel left = Kernels.get().panel(Math.min(DEPTH, b.numRows), a.numRows);
    RowPanel right = Kernels.get().panel(Math.min(DEPTH, b.numRows), b.numCols);
    for (int top = 0; top < b.numRows; top += DEPTH) {
      int depth = Math.min(DEPTH, b.numRows - top);
      for (int r = 0; r < depth; r++) {
        right.put(r, 0, 1, b.data, (top + r) * b.numCols, b.numCols);
        for (int i = 0; i < a.numRows; i++) {
          left.set(r, i, a.unsafe_get(i, top + r));
        }
      }
      right.addProduct(left, depth, c, 0, a.numRows, 0, false);
    }
    return new DMatrixRMaj(c);
  }
}
