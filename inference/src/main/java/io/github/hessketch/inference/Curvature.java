package io.github.hessketch.inference;

import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.dense.Factorisations;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.kernel.Kernels;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.linalg.internal.pass.GramPass;
import io.github.hessketch.linalg.internal.pass.QrPass;
import io.github.hessketch.linalg.internal.support.Memory;
import java.util.Objects;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * [A B], or a sketch of it, boiled down to what an approximate Hessian needs: a Gram matrix or a
 * triangle. It can be factored again with another ridge without a pass over A.
 */
final class Curvature {
  /** Beyond this scaled condition number, a Gram matrix's rounding hides its small eigenvalues. */
  static final double SAFE_CONDITION = 2e6;

  /** Up to this one it may still do, which {@link GramCheck} can tell. */
  private static final double POSSIBLE_CONDITION = 3e7;

  private final int columns;
  private final int outputs;
  private final int threads;
  private final double safeCondition;
  private final @Nullable RowSource sketched;
  private final @Nullable DMatrixRMaj gram;
  private @Nullable DMatrixRMaj triangle;

  private Curvature(
      RowSource shape,
      int threads,
      double safeCondition,
      @Nullable RowSource sketched,
      @Nullable DMatrixRMaj gram) {
    columns = shape.columns();
    outputs = shape.outputs();
    this.threads = threads;
    this.safeCondition = safeCondition;
    this.sketched = sketched;
    this.gram = gram;
  }

  /**
   * From the Gram matrix of the rows themselves. Its factor may fail, or need a {@link GramCheck}.
   */
  static Curvature ofGram(RowSource rows, int threads) {
    return new Curvature(rows, threads, POSSIBLE_CONDITION, null, GramPass.of(rows, threads));
  }

  /** From the R of the rows' QR decomposition. */
  static Curvature ofTriangle(RowSource rows, DMatrixRMaj triangle, int threads) {
    Curvature curvature = new Curvature(rows, threads, 0, null, null);
    curvature.triangle = triangle;
    return curvature;
  }

  /** From a sketch of the rows: by Cholesky where that is worth trying and safe, else by QR. */
  static Curvature ofSketch(RowSource rows, DMatrixRMaj sketch, boolean tryCholesky, int threads) {
    RowSource sketched = LocalMatrix.of(sketch).source();
    return new Curvature(
        rows,
        threads,
        SAFE_CONDITION,
        sketched,
        tryCholesky ? GramPass.of(sketched, threads) : null);
  }

  /**
   * Factors the Hessian with a ridge on all but the first {@code free} coordinates; null if unsafe.
   */
  @Nullable HessianFactor factor(double ridge, int free) {
    if (gram != null && triangle == null) {
      HessianFactor factor = cholesky(gram, columns, ridge, free, safeCondition);
      if (factor != null && Vectors.finite(gram.data)) {
        return factor;
      }
    }
    if (triangle == null && sketched != null) {
      triangle = QrPass.of(sketched, threads);
    }
    return triangle == null
        ? null
        : HessianFactor.fromTriangle(withRidge(triangle, ridge, free), columns, free);
  }

  static @Nullable HessianFactor cholesky(
      DMatrixRMaj gram, int columns, double ridge, int free, double safeCondition) {
    DMatrixRMaj shifted = ridge == 0 ? gram : gram.copy();
    for (int j = free; ridge > 0 && j < columns; j++) {
      shifted.add(j, j, ridge);
    }
    return HessianFactor.fromGram(shifted, columns, safeCondition);
  }

  private DMatrixRMaj withRidge(DMatrixRMaj r, double ridge, int free) {
    if (ridge == 0) {
      return r;
    }
    DMatrixRMaj stacked = Memory.matrix(2 * columns, columns, "the ridge's factorisation");
    CommonOps_DDRM.extract(r, 0, columns, 0, columns, stacked, 0, 0);
    for (int j = free; j < columns; j++) {
      stacked.set(columns + j, j, Math.sqrt(ridge));
    }
    return Factorisations.forWork(4.0 * columns * columns * columns).triangle(stacked);
  }

  /** Returns the negative gradient at 0 of the sketched least-squares problem, (SA)'SB. */
  double[][] descentAtOrigin() {
    double[][] descent = new double[outputs][columns];
    for (int c = 0; c < outputs; c++) {
      if (triangle == null) {
        DMatrixRMaj products = Objects.requireNonNull(gram);
        System.arraycopy(products.data, products.getIndex(columns + c, 0), descent[c], 0, columns);
      } else {
        for (int i = 0; i < columns; i++) {
          Kernels.get()
              .axpy(
                  triangle.get(i, columns + c),
                  triangle.data,
                  triangle.getIndex(i, 0),
                  descent[c],
                  0,
                  columns);
        }
      }
    }
    return descent;
  }
}
