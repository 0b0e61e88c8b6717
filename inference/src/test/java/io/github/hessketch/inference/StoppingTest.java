package io.github.hessketch.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.models.LearnedSketch;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Small problems on which a plausible stopping rule gives a wrong status. */
class StoppingTest {
  private static final double[][] A = Examples.gaussian(300, 4, 1);

  private static Solution converged(Solver solver, Problem problem) {
    Solution solution = solver.solve(problem);
    assertThat(solution.status()).as("%s", solution).isEqualTo(Status.CONVERGED);
    return solution;
  }

  private static Solution converged(Problem problem) {
    return converged(Solver.create(), problem);
  }

  @EveryRoute
  void aFillValueOnTheRightSideLeavesTheOtherRowsFit(Route route) {
    double[] labels = Examples.targets(Loss.LOGISTIC, A, 2);
    double[] others = Oracles.ones(A.length);
    others[0] = 0;
    double slope = converged(Problem.logistic(A, labels).withWeights(others)).x()[1];
    double[][] a = Examples.copy(A);
    a[0][1] = 9.96921e36 * labels[0] * Math.signum(slope);

    double[] x = converged(route.solver(a).build(), Problem.logistic(route.matrix(a), labels)).x();

    assertThat(Oracles.norm(Oracles.descent(Loss.LOGISTIC, A, labels, others, x))).isLessThan(1e-7);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-30, 1e-6, 1e8, 1e30})
  void theScaleOfASketchDoesNotMatter(double scale) {
    // With orthonormal columns the optimum is A'b, thresholded: (3, 2, 0) becomes (2, 1, 0).
    double[][] a = new double[48][3];
    double[] b = new double[48];
    for (int i = 0; i < a.length; i++) {
      a[i][i % 3] = 0.25;
      b[i] = new double[] {0.75, 0.5, 0}[i % 3];
    }
    Random random = new Random(3);
    double[] values = random.doubles(48).map(u -> u < 0.5 ? scale : -scale).toArray();
    LearnedSketch sketch =
        LearnedSketch.of(
            24, new int[][] {random.ints(48, 0, 24).toArray()}, new double[][] {values});

    Solution solution =
        converged(Solver.builder().sketch(sketch).build(), Problem.leastSquares(a, b).inL1Ball(3));

    assertThat(solution.sketch()).isEqualTo("learned");
    assertThat(solution.x()).containsExactly(new double[] {2, 1, 0}, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-25, 1, 1e15})
  void theUnitOfCountsMovesOnlyTheIntercept(double unit) {
    double[][] a = {{0}, {0}, {1}, {1}};
    double[] counts =
        Arrays.stream(new double[] {1, 3, 0, 12}).map(count -> unit * count).toArray();

    Solution solution = converged(Problem.poisson(a, counts).withIntercept());

    assertThat(solution.x()[0]).isCloseTo(Math.log(3), within(1e-9));
    assertThat(solution.intercepts()[0]).isCloseTo(Math.log(2 * unit), within(1e-9));
  }

  @Test
  void celsiusAndKelvinAreDependent() {
    double[][] a = {
      {20.01, 293.16}, {20.13, 293.28}, {20.22, 293.37}, {20.37, 293.52}, {20.41, 293.56}
    };

    Solution solution =
        converged(Problem.leastSquares(a, new double[] {4, 1, 6, 5, 9}).withIntercept());

    assertThat(solution.rank()).isEqualTo(1);
    assertThat(solution.x()[0]).isCloseTo(solution.x()[1], within(1e-6));
  }

  @Test
  void separableDataInABallGetsItsOptimumOrAWarning() {
    Problem problem =
        Problem.logistic(
            new double[][] {{1, 2}, {2, 1}, {-1, -1}, {-1, -3}}, new double[] {1, 1, 0, 0});

    // On the face x₁ + x₂ = r the third row is constant, and the first two nearly balance.
    Solution small = converged(problem.inL1Ball(10));
    assertThat(small.x()).containsExactly(new double[] {5, 5}, within(0.02));
    assertThat(small.warnings()).noneMatch(warning -> warning.contains("certainty"));

    Solution large = converged(problem.inL1Ball(100));
    assertThat(large.objective()).isLessThan(1e-11);
    assertThat(large.warnings()).anyMatch(warning -> warning.contains("certainty"));
  }

  @ParameterizedTest
  @ValueSource(doubles = {100, 300, 1000, 1e5})
  void rareColumnsOfOneClassSpendTheRadiusAndConverge(double radius) {
    double[][] a = Examples.gaussian(300, 10, 4);
    double[] labels = Examples.targets(Loss.LOGISTIC, a, 5);
    Random random = new Random(6);
    for (int i = 0; i < a.length; i++) {
      for (int j = 4; j < 10; j++) {
        a[i][j] = labels[i] < 0 && random.nextInt(25) == 0 ? 1 + random.nextInt(16) : 0;
      }
    }

    double[] x = converged(Problem.logistic(a, labels).inL1Ball(radius)).x();

    double[] descent = Oracles.descent(Loss.LOGISTIC, a, labels, Oracles.ones(300), x);
    double steepest = Arrays.stream(descent).map(Math::abs).max().orElseThrow();
    assertThat(radius * steepest - Oracles.dot(descent, x))
        .as("the duality gap")
        .isLessThan(1e-8 * radius);
  }

  @Test
  void aUsersOpenSetDoesNotStopARay() {
    Problem problem = Problem.logistic(new double[][] {{1}, {2}, {-1}}, new double[] {1, 1, 0});
    Solver solver = Solver.create();

    assertThat(solver.solve(problem.inSet(x -> new double[] {Math.max(x[0], -1)})).status())
        .isEqualTo(Status.SEPARABLE);
    assertThat(converged(problem.inSet(x -> new double[] {Math.min(x[0], 2)})).x())
        .containsExactly(2);
  }

  @Test
  void hubersLossWarnsOnlyWhereItIsFlat() {
    LocalMatrix ones = LocalMatrix.of(new double[][] {{1}, {1}, {1}, {1}});
    RowLoss huber = RowLoss.huber(0.1);

    Solution flat = converged(Problem.of(huber, ones, new double[] {0, 1, 9, 10}));
    assertThat(flat.x()[0]).isBetween(1.1, 8.9);
    assertThat(flat.warnings()).anyMatch(warning -> warning.contains("flat"));

    Solution curved = converged(Problem.of(huber, ones, new double[] {0, 5, 5.1, 10}));
    assertThat(curved.x()[0]).isCloseTo(5.05, within(1e-9));
    assertThat(curved.warnings()).isEmpty();
  }

  @Test
  void aSetInWhichTheLossOverflowsIsRefused() {
    Problem problem =
        Problem.poisson(new double[][] {{1e4}, {2e4}}, new double[] {1, 2}).onSimplex();

    assertThatThrownBy(() -> Solver.create().solve(problem))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("the loss overflows");
  }
}
