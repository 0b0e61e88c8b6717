package io.github.hessketch.benchmarks;

import static org.bytedeco.openblas.global.openblas.LAPACKE_dgels;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dposv;
import static org.bytedeco.openblas.global.openblas.LAPACK_COL_MAJOR;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasColMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasLower;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemv;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dsyrk;
import static org.bytedeco.openblas.presets.openblas_nolapack.blas_set_num_threads;

import io.github.hessketch.linalg.internal.support.Threads;
import java.util.function.Supplier;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.openblas.global.openblas;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** OpenBLAS on all threads. It gets A in native memory and column order before the clock starts. */
final class Lapack implements AutoCloseable {
  private final int n;
  private final int d;
  private final double[] columns;
  private final double[] targets;
  private final DoublePointer a;
  private final DoublePointer b;

  Lapack(DMatrixRMaj matrix, double[] targets) {
    Loader.load(openblas.class);
    n = matrix.numRows;
    d = matrix.numCols;
    columns = CommonOps_DDRM.transpose(matrix, null).data;
    this.targets = targets;
    a = new DoublePointer(columns.length);
    b = new DoublePointer(n);
  }

  TimedTask dgels() {
    return task(() -> answer(LAPACKE_dgels(LAPACK_COL_MAJOR, (byte) 'N', n, d, 1, a, n, b, n), b));
  }

  TimedTask normalEquations() {
    return task(
        () -> {
          try (DoublePointer gram = new DoublePointer((long) d * d).zero();
              DoublePointer x = new DoublePointer(d).zero()) {
            cblas_dsyrk(CblasColMajor, CblasLower, CblasTrans, d, n, 1, a, n, 0, gram, d);
            cblas_dgemv(CblasColMajor, CblasTrans, n, d, 1, a, n, b, 1, 0, x, 1);
            return answer(LAPACKE_dposv(LAPACK_COL_MAJOR, (byte) 'L', d, 1, gram, d, x, d), x);
          }
        });
  }

  private TimedTask.Answer answer(int info, DoublePointer solution) {
    double[] x = new double[info == 0 ? d : 0];
    solution.get(x);
    return new TimedTask.Answer(x, info == 0 ? "" : "fails");
  }

  private TimedTask task(Supplier<TimedTask.Answer> solve) {
    return new TimedTask() {
      @Override
      public void prepare() {
        blas_set_num_threads(Threads.available());
        a.put(columns);
        b.put(targets);
      }

      @Override
      public Answer run() {
        return solve.get();
      }
    };
  }

  @Override
  public void close() {
    a.close();
    b.close();
  }
}
