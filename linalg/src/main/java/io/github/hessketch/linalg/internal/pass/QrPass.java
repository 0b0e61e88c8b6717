package io.github.hessketch.linalg.internal.pass;

import io.github.hessketch.linalg.internal.Pass;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.Tile;
import org.ejml.data.DMatrixRMaj;

/** Computes the R of sqrt(W)[A B] by Householder QR, a stack of rows at a time. */
public final class QrPass implements Pass<RowStack> {
  private static final long serialVersionUID = 1L;

  private final int columns;
  private final int width;
  private final long rows;

  private QrPass(RowSource source) {
    columns = source.columns();
    width = columns + source.outputs();
    rows = source.rows();
  }

  /** Returns the upper triangular matrix of order d + k. */
  public static DMatrixRMaj of(RowSource source, int threads) {
    return source.run(new QrPass(source), threads).collapse();
  }

  @Override
  public RowStack start() {
    int capacity =
        (int) Math.min(Math.min(rows, 2 * grain() / columns + 1), Math.max(400, 8L * width));
    return new RowStack(width, capacity, 2.0 * rows * width * width);
  }

  /** Each part costs one more decomposition when it is merged, so there are at most eight. */
  @Override
  public long grain() {
    return Math.max(Math.max(1 << 16, 3L * width * width), rows * columns / 8);
  }

  @Override
  public void add(Tile tile, RowStack stack) {
    for (int i = 0; i < tile.count(); i++) {
      if (tile.negligible(i)) {
        continue;
      }
      int offset = stack.push();
      double root = tile.root(i);
      tile.rows().copyRow(i, root, stack.data(), offset);
      for (int j = columns; j < width; j++) {
        stack.data()[offset + j] = root * tile.targets(j - columns)[i];
      }
    }
  }

  @Override
  public void finish(RowStack stack) {
    stack.collapse();
  }

  @Override
  public RowStack merge(RowStack first, RowStack second) {
    first.merge(second);
    return first;
  }
}
