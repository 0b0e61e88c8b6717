package io.github.hessketch.inference.internal.preconditioner;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.hessketch.inference.Examples;
import io.github.hessketch.inference.Guard;
import io.github.hessketch.inference.Problem;
import io.github.hessketch.inference.Solution;
import io.github.hessketch.inference.Solver;
import io.github.hessketch.inference.Status;
import io.github.hessketch.inference.internal.SolveLog;
import io.github.hessketch.inference.internal.SolveOptions;
import io.github.hessketch.inference.internal.loss.SquaredLoss;
import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.inference.internal.objective.ScaledProblem;
import io.github.hessketch.inference.internal.penalty.Regularisation;
import io.github.hessketch.linalg.DenseMatrix;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.SparseMatrix;
import io.github.hessketch.linalg.internal.LocalSource;
import io.github.hessketch.linalg.internal.support.Deadline;
import io.github.hessketch.models.RandomSketch;
import io.github.hessketch.models.SketchSize;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Choices that are clear with any kernels, and the passes that the cost model counts on. */
class PlannerTest {
  private static final SolveOptions DEFAULTS =
      new SolveOptions(null, false, Guard.OFF, false, 1e-10, 100, 1, 0, null, Deadline.NONE);

  private static List<Plan> plans(LocalMatrix a, int outputs) {
    LocalSource rows =
        ((LocalSource) a.source()).withTargets(new double[a.rowCount() * outputs], outputs);
    ScaledProblem problem = new ScaledProblem(rows, new SquaredLoss(), true, false, 1);
    Objective objective = new Objective(problem, Regularisation.NONE, null, 1, new SolveLog());
    return new Planner(objective, DEFAULTS).automatic(false);
  }

  /** A tall matrix that takes little memory, as its rows are drawn from a few. */
  private static double[][] tall(int n, double[][] pool) {
    return new Random(1).ints(n, 0, pool.length).mapToObj(i -> pool[i]).toArray(double[][]::new);
  }

  @Test
  void narrowOrSparseRowsGoDirect() {
    assertThat(plans(LocalMatrix.of(tall(200_000, Examples.gaussian(500, 60, 1))), 1))
        .startsWith(new Plan.Gram())
        .endsWith(new Plan.Qr());
    int n = 100_000;
    double[] ones = new double[n];
    Arrays.fill(ones, 1);
    int[] columns = new Random(1).ints(n, 0, 1500).toArray();
    assertThat(
            plans(
                SparseMatrix.csr(n, 1500, IntStream.rangeClosed(0, n).toArray(), columns, ones), 1))
        .startsWith(new Plan.Gram());
  }

  @Test
  void wideRowsAreSketchedUnlessPassesAreDear() {
    double[][] a = tall(50_000, Examples.gaussian(20, 1500, 1));
    assertThat(plans(LocalMatrix.of(a), 1).get(0))
        .isInstanceOfSatisfying(
            Plan.Sketched.class,
            plan -> {
              assertThat(plan.tryCholesky()).isTrue();
              assertThat(plan.sketch().embedding(a.length, 1500, 0).workPerEntry()).isEqualTo(2);
              assertThat(plan.sketch().embedding(a.length, 1500, 0).rows())
                  .isBetween(4 * 1500, 16 * 1500);
            });
    assertThat(plans(LocalMatrix.of(a), 30)).startsWith(new Plan.Gram());
    double[] flat = new double[1 << 20];
    Arrays.setAll(flat, e -> e % 7 - 3);
    DenseMatrix.RowReader reader =
        (first, count, into) -> System.arraycopy(flat, 0, into, 0, count * 500);
    assertThat(plans(DenseMatrix.backedBy(50_000, 500, reader), 1)).startsWith(new Plan.Gram());
  }

  @Test
  void aGramMatrixThatWouldFailIsSkipped() {
    double[][] pool = Examples.gaussian(500, 60, 1);
    Arrays.stream(pool).forEach(row -> row[59] = row[0] + 1e-9 * row[59]);
    assertThat(plans(LocalMatrix.of(tall(200_000, pool)), 1)).doesNotContain(new Plan.Gram());
  }

  /** Without the one row of the first level, the other two add up to the intercept. */
  @Test
  void aLevelThatTheSampleMissesIsNotTakenForLostRank() {
    double[][] pool = Examples.gaussian(500, 60, 1);
    for (double[] row : pool) {
      row[0] = row[0] > 0 ? 1 : 0;
      row[1] = 1 - row[0];
      row[2] = 0;
    }
    double[][] a = tall(200_000, pool);
    a[199_999] = new double[60];
    a[199_999][3] = 1;
    assertThat(plans(LocalMatrix.of(a), 1)).startsWith(new Plan.Gram());
  }

  @Test
  void solvesTakeThePassesThatTheModelExpects() {
    double[][] a = Examples.gaussian(8000, 40, 1);
    double[] b = new Random(2).doubles(a.length).toArray();
    Problem problem = Problem.leastSquares(a, b).withIntercept();
    assertThat(Solver.create().solve(problem).passes()).isEqualTo(2);
    for (int multiple : new int[] {6, 12, 48}) {
      RandomSketch sketch = RandomSketch.sjlt(2).withRows(SketchSize.perColumn(multiple));
      Solution solution = Solver.builder().sketch(sketch).build().solve(problem);
      double expected = 3 + CostModel.digits(1e-10) / Math.log(Math.sqrt(multiple));
      assertThat(solution.status()).isEqualTo(Status.CONVERGED);
      assertThat((double) solution.passes()).isBetween(0.7 * expected, expected + 1);
    }
  }
}
