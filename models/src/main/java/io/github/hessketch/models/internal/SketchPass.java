package io.github.hessketch.models.internal;

import io.github.hessketch.linalg.internal.Pass;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.Tile;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.linalg.internal.support.Memory;
import org.ejml.data.DMatrixRMaj;

/** A pass whose sum is an m x (d + k) sketch. */
public abstract class SketchPass implements Pass<DMatrixRMaj> {
  private static final long serialVersionUID = 1L;

  final int rows;
  final int columns;
  final int outputs;
  private final long nonzeros;

  SketchPass(int rows, RowSource source) {
    this.rows = rows;
    columns = source.columns();
    outputs = source.outputs();
    nonzeros = source.nonzeros();
  }

  /** Receives an entry of a column of S. */
  interface EntryVisitor {
    void visit(int bucket, double value);
  }

  /** Visits the nonzeros of the column of S that a row of A meets. */
  abstract void column(long row, EntryVisitor visitor);

  /** Adds the tile's rows from {@code from} up to {@code to}, with their targets, to one bucket. */
  final void addToBucket(
      Tile tile, int from, int to, double[] factors, DMatrixRMaj sum, int bucket) {
    int offset = bucket * sum.numCols;
    tile.rows().combine(from, to, factors, sum.data, offset);
    for (int c = 0; c < outputs; c++) {
      double[] targets = tile.targets(c);
      for (int i = from; i < to; i++) {
        sum.data[offset + columns + c] += factors[i] * targets[i];
      }
    }
  }

  @Override
  public final DMatrixRMaj start() {
    return Memory.matrix(rows, columns + outputs, "the sketch");
  }

  @Override
  public final DMatrixRMaj merge(DMatrixRMaj first, DMatrixRMaj second) {
    Vectors.axpy(1, second.data, first.data);
    return first;
  }

  @Override
  public final long grain() {
    return grain(rows);
  }

  final long grain(int sumRows) {
    long entries = (long) sumRows * (columns + outputs);
    // Each part clears and merges a whole sketch, so large ones make do with few parts.
    return Math.max(1 << 17, Math.max(3 * entries, Math.min(50 * entries, nonzeros / 2)));
  }
}
