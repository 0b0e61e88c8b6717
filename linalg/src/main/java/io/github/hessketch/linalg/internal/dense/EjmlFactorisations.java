package io.github.hessketch.linalg.internal.dense;

import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.SingularOps_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;
import org.ejml.dense.row.decomposition.qr.QRDecompositionHouseholderColumn_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.SingularValueDecomposition_F64;
import org.jspecify.annotations.Nullable;

/** The factorisations in pure Java. */
final class EjmlFactorisations implements Factorisations {
  static final Factorisations INSTANCE = new EjmlFactorisations();

  private EjmlFactorisations() {}

  @Override
  public DMatrixRMaj triangle(DMatrixRMaj a) {
    DMatrixRMaj tall = a;
    if (a.numRows < a.numCols) {
      tall = new DMatrixRMaj(a.numCols, a.numCols);
      System.arraycopy(a.data, 0, tall.data, 0, a.getNumElements());
    }
    QRDecompositionHouseholderColumn_DDRM qr = new QRDecompositionHouseholderColumn_DDRM();
    qr.decompose(tall); // false only reports a zero column, and R is right all the same
    return qr.getR(null, true);
  }

  @Override
  public @Nullable DMatrixRMaj cholesky(DMatrixRMaj a) {
    CholeskyDecompositionInner_DDRM cholesky = new CholeskyDecompositionInner_DDRM(false);
    DMatrixRMaj inPlace = a.copy();
    return cholesky.decompose(inPlace) ? inPlace : null;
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
    return CommonOps_DDRM.mult(a, b, null);
  }
}
