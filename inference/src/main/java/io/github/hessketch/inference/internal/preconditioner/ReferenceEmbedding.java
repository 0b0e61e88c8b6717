package io.github.hessketch.inference.internal.preconditioner;

import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.pass.ColumnRanges;
import io.github.hessketch.linalg.internal.pass.QrPass;
import io.github.hessketch.linalg.internal.support.SplitMix64;
import io.github.hessketch.models.internal.HashedEmbedding;
import org.ejml.data.DMatrixRMaj;

/**
 * The R of TA, for a sketch T so large that it stands in for A when other sketches are judged.
 * Where T would have about as many rows as A, it is the R of A itself.
 *
 * @param distortion the η by which T may change a length
 */
public record ReferenceEmbedding(DMatrixRMaj triangle, double distortion) {
  private static final int ROWS_PER_COLUMN = 64;

  public static ReferenceEmbedding of(RowSource rows, long seed, int threads) {
    long height = (long) ROWS_PER_COLUMN * rows.columns();
    boolean whole = 2 * height >= rows.rows();
    RowSource reduced = rows;
    if (!whole) {
      DMatrixRMaj sketch =
          HashedEmbedding.random((int) height, rows.columns(), 4, SplitMix64.hash(seed, -1))
              .apply(rows, threads);
      reduced = LocalMatrix.of(sketch).source();
    }
    DMatrixRMaj triangle = QrPass.of(reduced, threads);
    ColumnRanges.requireFinite(triangle, rows, threads);
    return new ReferenceEmbedding(triangle, whole ? 0 : 1.2 / Math.sqrt(ROWS_PER_COLUMN));
  }
}
