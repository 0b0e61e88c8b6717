package io.github.hessketch.benchmarks;

import io.github.hessketch.data.Synthetic;
import io.github.hessketch.inference.Problem;
import io.github.hessketch.inference.Solution;
import io.github.hessketch.inference.Solver;
import io.github.hessketch.linalg.LocalMatrix;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.SingularOps_DDRM;

/** The l1 and nuclear balls, at half the norm of the unconstrained solution, beside that solve. */
final class ConstrainedSuite {
  private static final int ROWS = 200_000;
  private static final int COLUMNS = 500;

  private ConstrainedSuite() {}

  static void run(ResultTable table) {
    for (double condition : DenseSuite.CONDITIONS) {
      String lasso = ResultTable.label("LASSO", ROWS, COLUMNS, condition);
      String nuclear = ResultTable.label("nuclear", ROWS, COLUMNS, condition);
      if (table.wantsProblem(lasso) || table.wantsProblem(nuclear)) {
        LocalMatrix a = Synthetic.dense(ROWS, COLUMNS, condition, 1);
        if (table.wantsProblem(lasso)) {
          lasso(table, lasso, a);
        }
        if (table.wantsProblem(nuclear)) {
          nuclear(table, nuclear, a);
        }
      }
    }
  }

  static double l1Norm(Solution solution) {
    return Arrays.stream(solution.x()).map(Math::abs).sum();
  }

  private static void lasso(ResultTable table, String name, LocalMatrix a) {
    DMatrixRMaj b = Synthetic.targets(a, 1, DenseSuite.NOISE, 2);
    Problem free = Problem.leastSquares(a, b);
    double radius = l1Norm(Solver.create().solve(free)) / 2;
    compare(table, name, a, b, free.inL1Ball(radius));
  }

  private static void nuclear(ResultTable table, String name, LocalMatrix a) {
    DMatrixRMaj b = Synthetic.targets(a, 10, DenseSuite.NOISE, 2);
    Problem free = Problem.leastSquares(a, b);
    double norm =
        Arrays.stream(SingularOps_DDRM.singularValues(Solver.create().solve(free).coefficients()))
            .sum();
    compare(table, name, a, b, free.inNuclearBall(norm / 2));
  }

  private static void compare(
      ResultTable table, String name, LocalMatrix a, DMatrixRMaj b, Problem constrained) {
    table.begin(name, a, b, constrained);
    TimedTask free = TimedTask.of(Solver.builder(), () -> Problem.leastSquares(a, b));
    table.time(
        "Hessketch, unconstrained", () -> new TimedTask.Answer(new double[0], free.run().remark));
    table.timeHessketch(() -> constrained, 1, 20, 40);
  }
}
