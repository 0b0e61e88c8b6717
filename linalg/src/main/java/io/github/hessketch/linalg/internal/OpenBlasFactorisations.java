package io.github.hessketch.linalg.internal;

import static org.bytedeco.openblas.global.openblas.LAPACKE_dgeqrt_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dgesdd;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dpotrf_work;
import static org.bytedeco.openblas.global.openblas.LAPACK_COL_MAJOR;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasRowMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemm;
import static org.bytedeco.openblas.presets.openblas_nolapack.blas_get_num_threads;
import static org.bytedeco.openblas.presets.openblas_nolapack.blas_set_num_threads;

import java.util.Arrays;
import java.util.function.IntSupplier;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.openblas.global.openblas;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * The factorisations in LAPACK, which reads a row-major matrix as its transpose. Each call runs on
 * one thread, since OpenBLAS rounds differently on more; passes supply the parallelism.
 */
final class OpenBlasFactorisations implements Factorisations {
  private static final int QR_BLOCK = 48;

  private int callers;
  private int threadsBefore;

  OpenBlasFactorisations() {
    Loader.load(openblas.class);
  }

  @Override
  public DMatrixRMaj triangle(DMatrixRMaj a) {
    int m = a.numRows;
    int n = a.numCols;
    DMatrixRMaj r = new DMatrixRMaj(n, n);
    if (m == 0) {
      return r;
    }
    double[] columns = CommonOps_DDRM.transpose(a, null).data;
    int block = Math.min(QR_BLOCK, Math.min(m, n));
    double[] reflectors = new double[block * n];
    double[] work = new double[block * n];
    require(
        () ->
            LAPACKE_dgeqrt_work(
                LAPACK_COL_MAJOR, m, n, block, columns, m, reflectors, block, work));
    for (int j = 0; j < n; j++) {
      for (int i = 0; i <= Math.min(j, m - 1); i++) {
        r.data[i * n + j] = columns[j * m + i];
      }
    }
    return r;
  }

  @Override
  public @Nullable DMatrixRMaj cholesky(DMatrixRMaj a) {
    int n = a.numRows;
    DMatrixRMaj r = a.copy();
    if (call(() -> LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, (byte) 'L', n, r.data, n)) != 0) {
      return null;
    }
    for (int i = 0; i < n; i++) {
      Arrays.fill(r.data, i * n, i * n + i, 0);
    }
    return r;
  }

  @Override
  public Svd svd(DMatrixRMaj a) {
    int k = Math.min(a.numRows, a.numCols);
    DMatrixRMaj u = new DMatrixRMaj(a.numRows, k);
    DMatrixRMaj vTransposed = new DMatrixRMaj(k, a.numCols);
    return new Svd(u, gesdd('S', a, u.data, vTransposed.data), vTransposed);
  }

  @Override
  public double[] singularValues(DMatrixRMaj a) {
    return gesdd('N', a, new double[1], new double[1]);
  }

  private double[] gesdd(char job, DMatrixRMaj a, double[] u, double[] vTransposed) {
    int m = a.numCols;
    int n = a.numRows;
    double[] values = new double[Math.min(m, n)];
    double[] copy = a.data.clone();
    require(
        () ->
            LAPACKE_dgesdd(
                LAPACK_COL_MAJOR,
                (byte) job,
                m,
                n,
                copy,
                m,
                values,
                vTransposed,
                m,
                u,
                values.length));
    return values;
  }

  @Override
  public DMatrixRMaj multiply(DMatrixRMaj a, DMatrixRMaj b) {
    int k = a.numCols;
    int n = b.numCols;
    DMatrixRMaj c = new DMatrixRMaj(a.numRows, n);
    require(
        () -> {
          cblas_dgemm(
              CblasRowMajor,
              CblasNoTrans,
              CblasNoTrans,
              a.numRows,
              n,
              k,
              1,
              a.data,
              k,
              b.data,
              n,
              0,
              c.data,
              n);
          return 0;
        });
    return c;
  }

  private void require(IntSupplier routine) {
    int info = call(routine);
    if (info != 0) {
      throw new ArithmeticException("LAPACK failed with code " + info);
    }
  }

  /** The thread count belongs to the process, so the last caller to leave puts it back. */
  private int call(IntSupplier routine) {
    synchronized (this) {
      if (callers++ == 0) {
        threadsBefore = blas_get_num_threads();
        blas_set_num_threads(1);
      }
    }
    try {
      return routine.getAsInt();
    } finally {
      synchronized (this) {
        if (--callers == 0 && threadsBefore > 1) {
          blas_set_num_threads(threadsBefore);
        }
      }
    }
  }
}
