package io.github.hessketch.inference.internal.preconditioner;

import io.github.hessketch.linalg.internal.kernel.Kernels;

/**
 * The nanoseconds of one core for a unit of each kind of work, as a straight line in the stored
 * entries of a row. {@code benchmarks/run costs} fits the four numbers of each anew.
 */
public enum UnitCost {
  /** A gradient pass, for each dense row. */
  DENSE_PASS(15, 0.42, 15, 0.68),

  /** One nonzero of a sketch, for each dense row. */
  DENSE_SKETCH(0, 0.5, 0, 1.3),

  /** A gradient pass, for each sparse row. */
  SPARSE_PASS(10, 1, 10, 1),

  /** One nonzero of a sketch, for each sparse row. */
  SPARSE_SKETCH(100, 4, 100, 4),

  /** A Gram matrix, for each entry of sparse rows. */
  SPARSE_GRAM(4, 0.5, 4, 0.5),

  /** A Gram matrix, for each entry of dense rows. */
  DENSE_GRAM(1.1, 0.012, 2, 0.03),

  /** The same in single precision, which the plain kernels do not have. */
  SINGLE_GRAM(1.3, 0.006, 2, 0.03),

  /** A QR decomposition, for each entry. */
  QR(27, 0.02, 35, 0.065),

  /** A factor from a Gram matrix, for each of its entries. */
  CHOLESKY(7, 0.007, 9, 0.018);

  private final double fixed;
  private final double slope;

  /** The first line is for the vector kernels on AVX-512, and the second for the plain ones. */
  UnitCost(double vectorFixed, double vectorSlope, double plainFixed, double plainSlope) {
    boolean plain = Kernels.get().lanes() == 1;
    fixed = plain ? plainFixed : vectorFixed;
    slope = plain ? plainSlope : vectorSlope;
  }

  /** Returns the cost where rows have this many entries. */
  public double at(double entries) {
    // A product is bound by arithmetic, so narrower vectors take longer. The rest waits for memory.
    int lanes = Kernels.get().lanes();
    boolean product = this == DENSE_GRAM || this == SINGLE_GRAM || this == QR || this == CHOLESKY;
    return fixed
        + slope * entries * (product && lanes > 1 ? (double) Kernels.MOST_LANES / lanes : 1);
  }
}
