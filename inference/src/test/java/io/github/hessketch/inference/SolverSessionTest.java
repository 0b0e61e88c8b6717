package io.github.hessketch.inference;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** What a session saves, in passes, on rows wide enough that a new factor costs many. */
class SolverSessionTest {
  private static final int ROWS = 24_000;
  private static final int COLUMNS = 400;
  private static final double[][] TODAY = Examples.gaussian(ROWS, COLUMNS, 1);
  private static final double[] B = Examples.targets(TODAY, 0.1, 2);

  /** Solves the later problem after today's, and checks it against the normal equations. */
  private static Solution afterToday(double[][] a, double[] b, double[] weights) {
    SolverSession session = Solver.builder().direct().build().session();
    assertThat(session.solve(Problem.leastSquares(TODAY, B)).status()).isEqualTo(Status.CONVERGED);
    Solution solution = session.solve(Problem.leastSquares(a, b).withWeights(weights));
    assertThat(solution.status()).isEqualTo(Status.CONVERGED);
    // No singular value of these matrices is above 2√n.
    assertThat(Oracles.norm(Oracles.descent(Loss.SQUARED, a, b, weights, solution.x())))
        .isLessThan(1e-10 * 2 * Math.sqrt(ROWS) * Oracles.norm(b));
    return solution;
  }

  @Test
  void newTargetsNeedNoNewFactor() {
    Solution solution = afterToday(TODAY, Examples.targets(TODAY, 0.1, 3), Oracles.ones(ROWS));
    assertThat(solution.seconds().get("factor")).isZero();
    assertThat(solution.passes()).isLessThanOrEqualTo(4);
  }

  @Test
  void newWeightsArePreconditionedByTheOldFactor() {
    Solution solution = afterToday(TODAY, B, new Random(3).doubles(ROWS, 0.5, 1.5).toArray());
    assertThat(solution.sketch()).isEqualTo("reused");
    assertThat(solution.passes()).isLessThanOrEqualTo(9);
  }

  @Test
  void soAreRowsOfWhichSomeAreNew() {
    double[][] a = TODAY.clone();
    System.arraycopy(Examples.gaussian(ROWS / 20, COLUMNS, 3), 0, a, 0, ROWS / 20);
    Solution solution = afterToday(a, Examples.targets(a, 0.1, 2), Oracles.ones(ROWS));
    assertThat(solution.sketch()).isEqualTo("reused");
    assertThat(solution.passes()).isLessThanOrEqualTo(9);
  }

  /** The row is far from any that a first look at the matrix would see. */
  @Test
  void oneChangedRowIsNoticed() {
    double[][] a = TODAY.clone();
    a[ROWS - 7] = Arrays.stream(a[ROWS - 7]).map(entry -> 2 * entry).toArray();
    assertThat(afterToday(a, B, Oracles.ones(ROWS)).sketch()).isEqualTo("reused");
  }

  @Test
  void anUnrelatedMatrixCostsTwoPasses() {
    double[][] a = Examples.copy(TODAY);
    for (double[] row : a) {
      Arrays.setAll(row, j -> row[j] / (1 + j));
    }
    Solution solution = afterToday(a, B, Oracles.ones(ROWS));
    assertThat(solution.sketch()).isEqualTo("none");
    int recordingTheRows = 1;
    assertThat(solution.passes())
        .isLessThanOrEqualTo(
            2 + recordingTheRows + Solver.create().solve(Problem.leastSquares(a, B)).passes());
  }
}
