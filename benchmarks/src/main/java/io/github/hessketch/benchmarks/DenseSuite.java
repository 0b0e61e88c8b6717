package io.github.hessketch.benchmarks;

import io.github.hessketch.data.Synthetic;
import io.github.hessketch.inference.Problem;
import io.github.hessketch.inference.Solver;
import io.github.hessketch.linalg.LocalMatrix;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/** Dense least squares, beside the direct solvers. */
final class DenseSuite {
  static final List<List<Integer>> SHAPES =
      List.of(List.of(500_000, 100), List.of(200_000, 500), List.of(100_000, 1000));
  static final List<Double> CONDITIONS = List.of(1e2, 1e6, 1e10);

  /** The residual's share of b. A small one would flatter sketches, which start nearer then. */
  static final double NOISE = 0.1;

  private DenseSuite() {}

  static void run(ResultTable table) {
    for (List<Integer> shape : SHAPES) {
      for (double condition : CONDITIONS) {
        String name = ResultTable.label("dense", shape.get(0), shape.get(1), condition);
        if (table.wantsProblem(name)) {
          contest(
              table,
              name,
              Synthetic.dense(shape.get(0), shape.get(1), condition, 1).toEjml(),
              condition);
        }
      }
    }
  }

  private static void contest(ResultTable table, String name, DMatrixRMaj a, double condition) {
    DMatrixRMaj b = Synthetic.targets(LocalMatrix.of(a), 1, NOISE, 2);
    table.begin(name, LocalMatrix.of(a), b, Problem.leastSquares(a, b));
    int[] sizes =
        a.numCols == 100
            ? new int[] {40, 120, 360}
            : a.numCols == 500 ? new int[] {10, 20, 40} : new int[] {4, 8, 16};
    table.timeHessketch(() -> Problem.leastSquares(a, b), 1, sizes);
    if (table.wants("LAPACK")) {
      try (Lapack lapack = new Lapack(a, b.data)) {
        table.time("LAPACK dgels", lapack.dgels());
        table.time("LAPACK normal equations", lapack.normalEquations());
      }
    }
    if (a.numCols == 100 && table.wants("EJML QR")) {
      table.time("EJML QR", JavaPeers.ejmlQr(a, b));
    }
    if (a.numCols == 100 && condition == 1e6 && table.wants("ojAlgo QR")) {
      table.time("ojAlgo QR", JavaPeers.ojAlgoQr(a, b.data));
    }
  }

  /** Time and memory from n to 10n. */
  static void scaling(ResultTable table) {
    for (int columns : new int[] {100, 500}) {
      for (int rows : new int[] {20_000_000 / columns, 200_000_000 / columns}) {
        LocalMatrix a = Synthetic.dense(rows, columns, 1e6, 1);
        DMatrixRMaj b = Synthetic.targets(a, 1, NOISE, 2);
        table.begin(ResultTable.label("scaling", a, 1e6), a, b, Problem.leastSquares(a, b));
        table.time("Hessketch", TimedTask.of(Solver.builder(), () -> Problem.leastSquares(a, b)));
      }
    }
  }
}
