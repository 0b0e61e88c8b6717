package io.github.hessketch.linalg.internal.factor;

import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.dense.Factorisations;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.linalg.internal.pass.ColumnRanges;
import io.github.hessketch.linalg.internal.pass.GramPass;
import io.github.hessketch.linalg.internal.pass.QrPass;
import io.github.hessketch.linalg.internal.support.Memory;
import java.util.Objects;
import java.util.function.Supplier;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * Factors A'A + diag(ridges) by Cholesky where that is safe, and else by QR. Cholesky takes half
 * the work, but forming A'A squares the condition number.
 */
public final class Factoring {
  private Factoring() {}

  /**
   * Factors weighted rows without targets, in one pass or two.
   *
   * @param free the number of leading coordinates that do not count in a shortest solution's norm
   * @param safeCondition the largest condition number for Cholesky; at 0 it is not tried
   */
  public static HessianFactor of(
      RowSource rows, double[] ridges, int free, double safeCondition, int threads) {
    Supplier<@Nullable DMatrixRMaj> triangle =
        () -> {
          DMatrixRMaj r = QrPass.of(rows, threads);
          ColumnRanges.requireFinite(r, rows, threads);
          return r;
        };
    DMatrixRMaj gram = safeCondition > 0 ? GramPass.of(rows, threads) : null;
    return Objects.requireNonNull(of(gram, triangle, ridges, free, safeCondition, threads));
  }

  /**
   * Factors the leading block of a Gram matrix if there is one and that is safe. Else it asks for
   * the R of the rows' QR decomposition, and returns null if there is none.
   */
  public static @Nullable HessianFactor of(
      @Nullable DMatrixRMaj gram,
      Supplier<@Nullable DMatrixRMaj> triangle,
      double[] ridges,
      int free,
      double safeCondition,
      int threads) {
    HessianFactor quick =
        gram != null && Vectors.finite(gram.data)
            ? HessianFactor.fromGram(gram, ridges, safeCondition, threads)
            : null;
    DMatrixRMaj r = quick == null ? triangle.get() : null;
    return r == null
        ? quick
        : HessianFactor.fromTriangle(withRidge(r, ridges), ridges.length, free);
  }

  private static DMatrixRMaj withRidge(DMatrixRMaj r, double[] ridges) {
    int d = ridges.length;
    if (Vectors.largest(ridges) == 0) {
      return r;
    }
    DMatrixRMaj stacked = Memory.matrix(2 * d, d, "the ridge's factorisation");
    CommonOps_DDRM.extract(r, 0, d, 0, d, stacked, 0, 0);
    for (int j = 0; j < d; j++) {
      stacked.set(d + j, j, Math.sqrt(ridges[j]));
    }
    return Factorisations.forWork(4.0 * d * d * d).triangle(stacked);
  }
}
