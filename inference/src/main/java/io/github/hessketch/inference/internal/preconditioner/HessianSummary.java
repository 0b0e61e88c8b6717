package io.github.hessketch.inference.internal.preconditioner;

import io.github.hessketch.linalg.internal.LocalSource;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.factor.Factoring;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.kernel.Kernels;
import io.github.hessketch.linalg.internal.pass.GramPass;
import io.github.hessketch.linalg.internal.pass.QrPass;
import io.github.hessketch.linalg.internal.support.Threads;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * [A B], or a sketch of it, reduced to what an approximate Hessian needs: a Gram matrix or a
 * triangle. It can be factored again with another ridge without a pass over A.
 */
final class HessianSummary {
  /** Beyond this scaled condition number, a Gram matrix's rounding hides its small eigenvalues. */
  static final double SAFE_CONDITION = 2e6;

  /** Up to this one it may still do, which {@link GramCheck} can tell. */
  private static final double POSSIBLE_CONDITION = 3e7;

  /** In single precision, a step leaves about 1e-7 κ² of the error, which is 1e-3 here. */
  static final double SINGLE_CONDITION = 100;

  final Fidelity fidelity;
  private final int columns;
  private final @Nullable RowSource sketched;
  private final @Nullable DMatrixRMaj gram;
  private @Nullable DMatrixRMaj triangle;
  private boolean single;

  /** Factors that were made before their turn, by the array of their ridges. */
  private final IdentityHashMap<double[], @Nullable HessianFactor> ahead = new IdentityHashMap<>();

  private HessianSummary(
      Fidelity fidelity, int columns, @Nullable RowSource sketched, @Nullable DMatrixRMaj gram) {
    this.fidelity = fidelity;
    this.columns = columns;
    this.sketched = sketched;
    this.gram = gram;
  }

  /**
   * From the Gram matrix of the rows themselves. Its factor may fail, or need a {@link GramCheck}.
   */
  static HessianSummary ofGram(RowSource rows, int threads) {
    return new HessianSummary(Fidelity.EXACT, rows.columns(), null, GramPass.of(rows, threads));
  }

  /** The same in single precision. Its factor always needs the check. */
  static HessianSummary ofSingleGram(RowSource rows, int threads) {
    HessianSummary summary =
        new HessianSummary(
            Fidelity.EXACT, rows.columns(), null, GramPass.inSinglePrecision(rows, threads));
    summary.single = true;
    return summary;
  }

  /** From the R of the rows' QR decomposition. */
  static HessianSummary ofTriangle(int columns, DMatrixRMaj triangle) {
    HessianSummary summary = new HessianSummary(Fidelity.EXACT, columns, null, null);
    summary.triangle = triangle;
    return summary;
  }

  /** From a sketch of the rows: by Cholesky where that is worth trying and safe, else by QR. */
  static HessianSummary ofSketch(
      Fidelity fidelity, int columns, DMatrixRMaj sketch, boolean tryCholesky, int threads) {
    RowSource sketched = LocalSource.of(sketch);
    return new HessianSummary(
        fidelity, columns, sketched, tryCholesky ? GramPass.of(sketched, threads) : null);
  }

  /** Returns whether its factor is the Cholesky factor of A's own Gram matrix. */
  boolean squaresA() {
    return gram != null && sketched == null;
  }

  boolean inSinglePrecision() {
    return single;
  }

  /**
   * Factors the Hessian with these ridges; null if that is unsafe. The intercept is {@code free}.
   */
  @Nullable HessianFactor factor(double[] ridges, int free, int threads) {
    HessianFactor ready = ahead.remove(ridges);
    DMatrixRMaj square = triangle == null ? gram : null;
    return ready != null && square != null
        ? ready
        : Factoring.of(square, () -> triangle(threads), ridges, free, limit(), threads);
  }

  /** Tries Cholesky for several ridges side by side, which is faster than threads within each. */
  void factorAhead(List<double[]> ridges, int free, int threads) {
    if (triangle == null) {
      @Nullable HessianFactor[] factors = new HessianFactor[ridges.size()];
      Threads.forEach(
          factors.length,
          threads,
          k -> factors[k] = Factoring.of(gram, () -> null, ridges.get(k), free, limit(), 1));
      for (int k = 0; k < factors.length; k++) {
        ahead.put(ridges.get(k), factors[k]);
      }
    }
  }

  private double limit() {
    return single ? SINGLE_CONDITION : squaresA() ? POSSIBLE_CONDITION : SAFE_CONDITION;
  }

  private @Nullable DMatrixRMaj triangle(int threads) {
    if (triangle == null && sketched != null) {
      triangle = QrPass.of(sketched, threads);
    }
    return triangle;
  }

  /** Returns the negative gradient at 0 of the sketched least-squares problem, (SA)'SB. */
  double[][] descentAtOrigin() {
    DMatrixRMaj sums = triangle == null ? Objects.requireNonNull(gram) : triangle;
    double[][] descent = new double[sums.numCols - columns][columns];
    for (int c = 0; c < descent.length; c++) {
      if (triangle == null) {
        System.arraycopy(sums.data, sums.getIndex(columns + c, 0), descent[c], 0, columns);
      }
      for (int i = 0; triangle != null && i < columns; i++) {
        Kernels.get()
            .axpy(sums.get(i, columns + c), sums.data, sums.getIndex(i, 0), descent[c], 0, columns);
      }
    }
    return descent;
  }
}
