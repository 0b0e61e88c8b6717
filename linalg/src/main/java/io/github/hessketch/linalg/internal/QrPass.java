package io.github.hessketch.linalg.internal;

import java.io.Serializable;
import org.ejml.data.DMatrixRMaj;

/** Computes the R of sqrt(W)[A B] by Householder QR, a stack of rows at a time. */
public record QrPass(int columns, int outputs, long rows) implements Pass<QrPass.Stack> {
  /** Rows with the same R as all rows so far. A full stack shrinks to that R. */
  public static final class Stack implements Serializable {
    private static final long serialVersionUID = 1L;

    private final DMatrixRMaj rows;
    private final double totalFlops;
    private int height;

    private Stack(int capacity, int width, double totalFlops) {
      rows = Memory.matrix(capacity, width, "the QR decomposition");
      this.totalFlops = totalFlops;
    }

    /** Returns the offset of a new row. */
    private int push() {
      if (height == rows.numRows) {
        DMatrixRMaj r = triangle();
        System.arraycopy(r.data, 0, rows.data, 0, r.getNumElements());
        height = r.numRows;
      }
      return height++ * rows.numCols;
    }

    private DMatrixRMaj triangle() {
      return Factorisations.forWork(totalFlops)
          .triangle(DMatrixRMaj.wrap(height, rows.numCols, rows.data));
    }
  }

  /** Returns the upper triangular matrix of order d + k. */
  public static DMatrixRMaj of(RowSource source, int threads) {
    return source
        .run(new QrPass(source.columns(), source.outputs(), source.rows()), threads)
        .triangle();
  }

  private int width() {
    return columns + outputs;
  }

  @Override
  public Stack start() {
    long capacity = Math.min(rows + 1, Math.max(2048, 5L * width()));
    return new Stack(
        (int) Math.max(capacity, width() + 1), width(), 2.0 * rows * width() * width());
  }

  /** Each part costs one more decomposition when it is merged, so there are at most eight. */
  @Override
  public long grain() {
    return Math.max(Math.max(1 << 16, 2L * width() * width()), rows * columns / 8);
  }

  @Override
  public void add(Tile tile, Stack stack) {
    for (int i = 0; i < tile.count(); i++) {
      int offset = stack.push();
      double root = tile.root(i);
      tile.rows().copyRow(i, root, stack.rows.data, offset);
      for (int c = 0; c < outputs; c++) {
        stack.rows.data[offset + columns + c] = root * tile.targets(c)[i];
      }
    }
  }

  @Override
  public Stack merge(Stack first, Stack second) {
    for (int i = 0; i < second.height; i++) {
      System.arraycopy(second.rows.data, i * width(), first.rows.data, first.push(), width());
    }
    return first;
  }
}
