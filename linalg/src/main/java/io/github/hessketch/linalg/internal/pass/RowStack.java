package io.github.hessketch.linalg.internal.pass;

import io.github.hessketch.linalg.internal.dense.Factorisations;
import io.github.hessketch.linalg.internal.support.Memory;
import java.io.Serializable;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * Rows on their way to the R of their QR decomposition. A full stack hands its R to a stack above
 * it, so rounding grows with the logarithm of the row count and a rank cutoff can be fixed.
 */
final class RowStack implements Serializable {
  private static final long serialVersionUID = 1L;

  private final int width;
  private final int capacity;
  private final double totalFlops;
  private DMatrixRMaj rows;
  private int height;
  private boolean triangular;
  private @Nullable RowStack above;

  RowStack(int width, int capacity, double totalFlops) {
    this.width = width;
    this.capacity = capacity;
    this.totalFlops = totalFlops;
    rows = new DMatrixRMaj(0, width);
  }

  /** Returns the offset of a new row in {@link #data}. */
  int push() {
    if (height == rows.numRows) {
      handUp();
      if (rows.numRows != capacity) {
        rows = Memory.matrix(capacity, width, "the QR decomposition");
      }
    }
    return height++ * width;
  }

  double[] data() {
    return rows.data;
  }

  /** Takes in all rows of another stack. */
  void merge(RowStack other) {
    rows = Factorisations.forWork(totalFlops).merge(collapse(), other.collapse());
  }

  private void absorb(DMatrixRMaj r) {
    if (above == null) {
      above = new RowStack(width, Math.max(3, 128 / width) * width, totalFlops);
    }
    for (int i = 0; i < width; i++) {
      int offset = above.push();
      System.arraycopy(r.data, i * width, above.data(), offset, width);
    }
  }

  private void handUp() {
    if (height > 0) {
      absorb(ownTriangle());
    }
    height = 0;
    triangular = false;
  }

  private DMatrixRMaj ownTriangle() {
    return triangular
        ? rows
        : Factorisations.forWork(totalFlops).triangle(DMatrixRMaj.wrap(height, width, rows.data));
  }

  /** Shrinks to the R of all rows so far, and returns it. */
  DMatrixRMaj collapse() {
    if (above == null) {
      rows = ownTriangle();
    } else {
      handUp();
      rows = above.collapse();
      above = null;
    }
    height = width;
    triangular = true;
    return rows;
  }
}
