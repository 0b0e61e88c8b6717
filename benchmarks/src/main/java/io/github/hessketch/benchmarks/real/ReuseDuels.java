package io.github.hessketch.benchmarks.real;

import io.github.hessketch.benchmarks.TimedTask;
import io.github.hessketch.data.Synthetic;
import io.github.hessketch.inference.Problem;
import io.github.hessketch.inference.Solver;
import io.github.hessketch.inference.SolverSession;
import io.github.hessketch.linalg.LocalMatrix;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** A session's second solve beside a fresh one, on synthetic rows. */
final class ReuseDuels {
  private static final int ROWS = 100_000;
  private static final int COLUMNS = 500;
  private static final double CONDITION = 1e4;
  private static final double NOISE = 0.1;

  private ReuseDuels() {}

  /** The new b comes from other coefficients, so only the factor is of use. */
  static Duel newTargets() {
    LocalMatrix a = Synthetic.dense(ROWS, COLUMNS, CONDITION, 1);
    return duel(problem(a, 2), problem(a, 3));
  }

  static Duel newWeights() {
    Problem problem = problem(Synthetic.dense(ROWS, COLUMNS, CONDITION, 1), 2);
    SplittableRandom random = new SplittableRandom(3);
    return duel(
        problem.withWeights(random.doubles(ROWS, 0.5, 1.5).toArray()),
        problem.withWeights(random.doubles(ROWS, 0.5, 1.5).toArray()));
  }

  /** The two halves of one problem. */
  static Duel newRows() {
    DMatrixRMaj a = Synthetic.dense(2 * ROWS, COLUMNS, CONDITION, 1).toEjml();
    double[] b = Synthetic.targets(LocalMatrix.of(a), NOISE, 2);
    return duel(half(a, b, 0), half(a, b, ROWS));
  }

  private static Problem half(DMatrixRMaj a, double[] b, int first) {
    DMatrixRMaj rows = CommonOps_DDRM.extract(a, first, first + ROWS, 0, COLUMNS);
    return Problem.leastSquares(rows, Arrays.copyOfRange(b, first, first + ROWS)).withIntercept();
  }

  private static Problem problem(LocalMatrix a, long seed) {
    return Problem.leastSquares(a, Synthetic.targets(a, NOISE, seed)).withIntercept();
  }

  private static Duel duel(Problem earlier, Problem later) {
    TimedTask second =
        new TimedTask() {
          private SolverSession session = Solver.create().session();

          @Override
          public void prepare() {
            session = Solver.create().session();
            var unused = session.solve(earlier);
          }

          @Override
          public Answer run() {
            return Answer.of(session.solve(later));
          }
        };
    List<Turns.Best> times =
        Turns.time(List.of(second, TimedTask.of(Solver.builder(), () -> later)));
    Turns.Best fresh = times.get(1);
    return new Duel(times.get(0), "Afresh: " + fresh.answer().remark, fresh.seconds());
  }
}
