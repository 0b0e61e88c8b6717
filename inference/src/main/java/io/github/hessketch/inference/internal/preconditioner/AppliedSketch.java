package io.github.hessketch.inference.internal.preconditioner;

import io.github.hessketch.inference.internal.SolveLog;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.models.Sketch;
import io.github.hessketch.models.internal.Embedding;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * One round of a sketch, applied. S is divided by the size of its values, so that no result depends
 * on that.
 *
 * @param matrix S[A B]
 * @param stretch a bound on ‖SAx‖ / ‖Ax‖
 */
public record AppliedSketch(Sketch sketch, DMatrixRMaj matrix, double stretch) {
  /** Makes the passes, and counts them. */
  public static AppliedSketch of(
      Sketch sketch, RowSource rows, int round, int threads, SolveLog log) {
    Embedding embedding = sketch.embedding(rows.rows(), rows.columns(), round);
    log.countPasses(embedding.passes());
    DMatrixRMaj matrix = embedding.apply(rows, threads);
    if (embedding.scale() != 1) {
      CommonOps_DDRM.divide(matrix, embedding.scale());
    }
    return new AppliedSketch(sketch, matrix, embedding.stretch() / embedding.scale());
  }
}
