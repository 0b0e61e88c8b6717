package io.github.hessketch.benchmarks;

import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.internal.LocalSource;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;
import org.ojalgo.matrix.decomposition.QR;
import org.ojalgo.matrix.store.R064Store;

/** Least squares by other Java libraries, and by conjugate gradients with no preconditioner. */
final class JavaPeers {
  private JavaPeers() {}

  static TimedTask ejmlQr(DMatrixRMaj a, DMatrixRMaj b) {
    return () -> {
      LinearSolverDense<DMatrixRMaj> solver = LinearSolverFactory_DDRM.qr(a.numRows, a.numCols);
      DMatrixRMaj x = new DMatrixRMaj(a.numCols, 1);
      if (solver.modifiesA() || solver.modifiesB() || !solver.setA(a)) {
        throw new IllegalStateException("EJML's QR failed, or would overwrite the problem");
      }
      solver.solve(b, x);
      return new TimedTask.Answer(x.data, "");
    };
  }

  static TimedTask ojAlgoQr(DMatrixRMaj a, double[] b) {
    R064Store matrix = R064Store.wrap(CommonOps_DDRM.transpose(a, null).data, a.numRows);
    return () -> {
      QR<Double> qr = QR.R064.make(matrix);
      qr.decompose(matrix);
      return new TimedTask.Answer(
          qr.getSolution(R064Store.wrap(b.clone(), b.length)).toRawCopy1D(), "");
    };
  }

  /** CGLS, which is LSQR in exact arithmetic. It gets Hessketch's threaded, fused pass. */
  static TimedTask cgls(LocalMatrix a, double[] b, int iterations) {
    RowSource rows = ((LocalSource) a.source()).withTargets(b, 1);
    return () -> {
      double[] x = new double[a.columns()];
      double[] residual = PassSuite.gradient(rows, x, 1);
      double[] direction = residual;
      for (int i = 0; i < iterations; i++) {
        double[] image = PassSuite.gradient(rows, direction, 0);
        double before = Vectors.dot(residual, residual);
        double length = -before / Vectors.dot(direction, image);
        Vectors.axpy(length, direction, x);
        residual = Vectors.plus(residual, length, image);
        direction = Vectors.plus(residual, Vectors.dot(residual, residual) / before, direction);
      }
      return new TimedTask.Answer(x, "stopped after " + iterations + " iterations");
    };
  }
}
