package io.github.hessketch.benchmarks;

import io.github.hessketch.data.Synthetic;
import io.github.hessketch.inference.Problem;
import io.github.hessketch.linalg.LocalMatrix;
import org.ejml.data.DMatrixRMaj;

/** Sparse least squares beside an iteration with no preconditioner, and sketch time against nnz. */
final class SparseSuite {
  private static final int ROWS = 2_000_000;
  private static final int COLUMNS = 1000;

  private SparseSuite() {}

  static void run(ResultTable table) {
    LocalMatrix a = Synthetic.sparse(ROWS, COLUMNS, 0.01, 1e6, 1);
    DMatrixRMaj b = Synthetic.targets(a, 1, DenseSuite.NOISE, 2);
    table.begin(ResultTable.label("sparse", a, 1e6), a, b, Problem.leastSquares(a, b));
    table.timeHessketch(() -> Problem.leastSquares(a, b), 2, 8, 16);
    table.time("CGLS", JavaPeers.cgls(a, b.data, 1000));
    table.begin("sparse CountSketch, m = 12d", unused -> Double.NaN);
    for (int rows = ROWS / 4; rows <= 2 * ROWS; rows *= 2) {
      LocalMatrix sized = Synthetic.sparse(rows, COLUMNS, 0.01, 1e6, 1);
      table.time(sized.nonzeros() + " nonzeros", PassSuite.sketch(sized.source()));
    }
  }
}
