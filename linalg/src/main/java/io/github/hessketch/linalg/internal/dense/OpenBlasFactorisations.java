package io.github.hessketch.linalg.internal.dense;

import static org.bytedeco.openblas.global.openblas.LAPACK_dgeqrt;
import static org.bytedeco.openblas.global.openblas.LAPACK_dgesdd_base;
import static org.bytedeco.openblas.global.openblas.LAPACK_dtpqrt;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasRowMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemm;

import java.util.function.Consumer;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.openblas.global.openblas;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The factorisations in LAPACK, which reads a row-major matrix as its transpose. Each call runs on
 * one thread, since OpenBLAS rounds differently on more; passes supply the parallelism. It calls
 * the Fortran entry points, because the process may hold a system OpenBLAS without the C ones.
 */
final class OpenBlasFactorisations implements Factorisations {
  private static final int QR_BLOCK = 48;

  private final OpenBlasThreads threads;
  private int callers;
  private int threadsBefore;

  OpenBlasFactorisations() {
    Loader.load(openblas.class);
    threads = new OpenBlasThreads();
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
        info ->
            LAPACK_dgeqrt(
                of(m), of(n), of(block), columns, of(m), reflectors, of(block), work, info));
    for (int j = 0; j < n; j++) {
      for (int i = 0; i <= Math.min(j, m - 1); i++) {
        r.data[i * n + j] = columns[j * m + i];
      }
    }
    return r;
  }

  /** Skipping the zeros takes a fifth of the work. */
  @Override
  public DMatrixRMaj merge(DMatrixRMaj first, DMatrixRMaj second) {
    int n = first.numCols;
    int block = Math.min(QR_BLOCK, n);
    DMatrixRMaj top = CommonOps_DDRM.transpose(first, null);
    double[] bottom = CommonOps_DDRM.transpose(second, null).data;
    double[] reflectors = new double[block * n];
    double[] work = new double[block * n];
    require(
        info ->
            LAPACK_dtpqrt(
                of(n),
                of(n),
                of(n),
                of(block),
                top.data,
                of(n),
                bottom,
                of(n),
                reflectors,
                of(block),
                work,
                info));
    return CommonOps_DDRM.transpose(top, null);
  }

  @Override
  public Svd svd(DMatrixRMaj a) {
    int k = Math.min(a.numRows, a.numCols);
    DMatrixRMaj u = new DMatrixRMaj(a.numRows, k);
    DMatrixRMaj vTransposed = new DMatrixRMaj(k, a.numCols);
    return new Svd(u, gesdd("S", a, u.data, vTransposed.data), vTransposed);
  }

  @Override
  public double[] singularValues(DMatrixRMaj a) {
    return gesdd("N", a, new double[1], new double[1]);
  }

  private double[] gesdd(String job, DMatrixRMaj a, double[] u, double[] vTransposed) {
    int m = a.numCols;
    int n = a.numRows;
    double[] values = new double[Math.min(m, n)];
    double[] copy = a.data.clone();
    int[] integers = new int[8 * values.length];
    double[] work = new double[1];
    // The first call only asks for the size of the workspace.
    for (int call = 0; call < 2; call++) {
      double[] space = call == 0 ? work : new double[(int) work[0]];
      int size = call == 0 ? -1 : space.length;
      require(
          info ->
              LAPACK_dgesdd_base(
                  job,
                  of(m),
                  of(n),
                  copy,
                  of(m),
                  values,
                  vTransposed,
                  of(m),
                  u,
                  of(values.length),
                  space,
                  of(size),
                  integers,
                  info,
                  1));
    }
    return values;
  }

  @Override
  public DMatrixRMaj multiply(DMatrixRMaj a, DMatrixRMaj b) {
    int k = a.numCols;
    int n = b.numCols;
    DMatrixRMaj c = new DMatrixRMaj(a.numRows, n);
    require(
        info ->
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
                n));
    return c;
  }

  private static int[] of(int value) {
    return new int[] {value};
  }

  private void require(Consumer<int[]> routine) {
    int info = call(routine);
    if (info != 0) {
      throw new ArithmeticException("LAPACK failed with code " + info);
    }
  }

  /** The thread count belongs to the process, so the last caller to leave puts it back. */
  private int call(Consumer<int[]> routine) {
    synchronized (this) {
      if (callers++ == 0) {
        threadsBefore = threads.get();
        threads.set(1);
      }
    }
    try {
      int[] info = new int[1];
      routine.accept(info);
      return info[0];
    } finally {
      synchronized (this) {
        if (--callers == 0) {
          threads.set(threadsBefore);
        }
      }
    }
  }
}
