package io.github.hessketch.training.internal.corpus;

import io.github.hessketch.linalg.internal.dense.Factorisations;
import io.github.hessketch.linalg.internal.support.Threads;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Threaded products of dense matrices, with the same bits at any thread count. */
final class Products {
  /** Each block packs the right factor anew, which this many rows repay. */
  private static final int BLOCK_ROWS = 256;

  private Products() {}

  static DMatrixRMaj onThisThread(DMatrixRMaj a, DMatrixRMaj b) {
    return Factorisations.forWork(2.0 * a.numRows * a.numCols * b.numCols).multiply(a, b);
  }

  static DMatrixRMaj multiply(DMatrixRMaj a, DMatrixRMaj b) {
    Factorisations library = Factorisations.forWork(2.0 * a.numRows * a.numCols * b.numCols);
    if (a.numRows <= BLOCK_ROWS) {
      return library.multiply(a, b);
    }
    DMatrixRMaj product = new DMatrixRMaj(a.numRows, b.numCols);
    Threads.forEach(
        (a.numRows + BLOCK_ROWS - 1) / BLOCK_ROWS,
        b.numRows > BLOCK_ROWS / 4 ? Threads.available() : 1, // thin blocks take microseconds
        block -> {
          int top = block * BLOCK_ROWS;
          int end = Math.min(a.numRows, top + BLOCK_ROWS);
          DMatrixRMaj rows = CommonOps_DDRM.extract(a, top, end, 0, a.numCols);
          CommonOps_DDRM.insert(library.multiply(rows, b), product, top, 0);
        });
    return product;
  }
}
