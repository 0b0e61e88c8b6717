package io.github.hessketch.inference.internal.preconditioner;

import io.github.hessketch.inference.Guard;
import io.github.hessketch.inference.internal.SolveOptions;
import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.pass.ColumnRanges;
import io.github.hessketch.linalg.internal.pass.QrPass;
import io.github.hessketch.models.Sketch;
import org.ejml.data.DMatrixRMaj;

/** One way to get an approximate Hessian. */
sealed interface Plan {
  /** Makes the passes over the rows, which are weighted as the Hessian is. */
  HessianSummary summarise(RowSource rows, int round, Objective objective, SolveOptions options);

  /** Cholesky of the Gram matrix of A. It fails if A is ill-conditioned. */
  record Gram() implements Plan {
    @Override
    public HessianSummary summarise(
        RowSource rows, int round, Objective objective, SolveOptions options) {
      long start = System.nanoTime();
      objective.log.countPasses(1);
      HessianSummary summary = HessianSummary.ofGram(rows, objective.threads);
      objective.log.factoredSince(start);
      return summary;
    }
  }

  /** The same from products in single precision. It fails unless A is well conditioned. */
  record SingleGram() implements Plan {
    @Override
    public HessianSummary summarise(
        RowSource rows, int round, Objective objective, SolveOptions options) {
      long start = System.nanoTime();
      objective.log.countPasses(1);
      HessianSummary summary = HessianSummary.ofSingleGram(rows, objective.threads);
      objective.log.factoredSince(start);
      return summary;
    }
  }

  /** Householder QR of A. It never fails. */
  record Qr() implements Plan {
    @Override
    public HessianSummary summarise(
        RowSource rows, int round, Objective objective, SolveOptions options) {
      long start = System.nanoTime();
      objective.log.countPasses(1);
      DMatrixRMaj triangle = QrPass.of(rows, objective.threads);
      ColumnRanges.requireFinite(triangle, objective.problem.original, objective.threads);
      objective.log.factoredSince(start);
      return HessianSummary.ofTriangle(rows.columns(), triangle);
    }
  }

  /** A sketch. {@code named} tells that the user asked for it. */
  record Sketched(Sketch sketch, boolean named, boolean tryCholesky) implements Plan {
    @Override
    public HessianSummary summarise(
        RowSource rows, int round, Objective objective, SolveOptions options) {
      long start = System.nanoTime();
      AppliedSketch applied =
          AppliedSketch.of(sketch, rows, round, objective.threads, objective.log);
      ColumnRanges.requireFinite(applied.matrix(), objective.problem.original, objective.threads);
      if (named && options.guard() == Guard.ESTIMATE) {
        applied = SketchContest.winner(applied, rows, round, options, objective.log);
      }
      objective.log.sketchedSince(start);
      start = System.nanoTime();
      HessianSummary summary =
          HessianSummary.ofSketch(
              SketchGuard.fidelity(applied, objective, options.guard()),
              rows.columns(),
              applied.matrix(),
              tryCholesky,
              objective.threads);
      objective.log.factoredSince(start);
      return summary;
    }
  }
}
