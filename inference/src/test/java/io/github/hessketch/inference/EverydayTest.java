package io.github.hessketch.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.github.hessketch.linalg.LocalMatrix;
import java.time.Duration;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Synthetic versions of everyday problems that once ended without an answer. */
class EverydayTest {
  @ParameterizedTest
  @ValueSource(strings = {"copy", "sum", "levels"})
  void foldsConvergeBesideADependentColumn(String kind) {
    double[][] a = Examples.gaussian(300, 9, 1);
    for (int i = 0; i < a.length; i++) {
      a[i][1] = Math.rint(10 * a[i][1]);
      a[i][2] = Math.rint(1000 * a[i][2]);
      for (int j = 3; j < 6; j++) {
        a[i][j] = kind.equals("levels") ? (i % 3 == j - 3 ? 1 : 0) : a[i][j];
      }
      a[i][4] = kind.equals("copy") ? a[i][0] : kind.equals("sum") ? a[i][1] + a[i][2] : a[i][4];
    }
    Problem problem =
        Problem.leastSquares(a, Examples.targets(a, 1, 2)).withIntercept().standardized();
    CrossValidation search = PenaltyTuner.builder().build().chooseL1Penalty(problem);
    assertThat(search.warnings()).noneMatch(warning -> warning.contains("converge"));
    assertThat(search.solution().status()).isEqualTo(Status.CONVERGED);
  }

  /** The loss is flat for x from 1.1 to 8.9, so a ridge λ makes 1.1 / (1 + λ) the optimum. */
  @ParameterizedTest
  @ValueSource(doubles = {1e-3, 1e-7, 1e-12})
  void aTinyRidgeMakesHubersAnswerUnique(double ridge) {
    LocalMatrix ones = LocalMatrix.of(new double[][] {{1}, {1}, {1}, {1}});
    Problem problem = Problem.of(RowLoss.huber(0.1), ones, new double[] {0, 1, 9, 10});
    Solution solution = Solver.create().solve(problem.withRidge(ridge));
    assertThat(solution.status()).isEqualTo(Status.CONVERGED);
    assertThat(solution.x()[0]).isCloseTo(1.1 / (1 + ridge), within(1e-9));
  }

  /**
   * Short texts of which one is positive. Many rows become certain, and many columns nearly tie.
   */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void onePositiveUnderAnL1PenaltyConverges(int seed) {
    Random random = new Random(seed);
    double[][] a = new double[300][200];
    for (double[] row : a) {
      random.doubles(8).forEach(u -> row[(int) Math.pow(200, u) - 1]++);
    }
    double[] b = new double[a.length];
    b[0] = 1;
    Solution solution = Solver.create().solve(Problem.logistic(a, b).withL1Penalty(1e-3));
    assertThat(solution.status()).isEqualTo(Status.CONVERGED);
    assertThat(solution.estimatedError()).isLessThan(1e-8);
    double[] descent =
        Oracles.descent(
            Loss.LOGISTIC,
            a,
            Arrays.stream(b).map(y -> 2 * y - 1).toArray(),
            Oracles.ones(a.length),
            solution.x());
    assertThat(Arrays.stream(descent).map(Math::abs).max().orElseThrow())
        .isCloseTo(1e-3, within(1e-10));
  }

  @Test
  void separationNamesTheLevelsWithoutAPositive() {
    double[][] a = Examples.gaussian(600, 12, 3);
    double[] b = Examples.targets(Loss.POISSON, Examples.gaussian(600, 2, 4), 5);
    for (int i = 0; i < a.length; i++) {
      Arrays.fill(a[i], 2, 12, 0);
      a[i][2 + i % 10] = 1;
      b[i] = i % 10 == 3 || i % 10 == 7 ? 0 : b[i];
    }
    Solution solution = Solver.create().solve(Problem.poisson(a, b).withIntercept());
    assertThat(solution.status()).isEqualTo(Status.SEPARABLE);
    assertThat(solution.separatingColumns()).containsExactly(5, 9);
    assertThat(solution.warnings()).isEmpty();
    assertThat(Solver.create().solve(Problem.poisson(a, b).withRidge(1)).separatingColumns())
        .isEmpty();
  }

  /**
   * The route without a dense factor has no curvature for such a column, and must not freeze it.
   */
  @ParameterizedTest
  @EnumSource(
      value = Loss.class,
      names = {"SQUARED", "LOGISTIC"})
  void aWideRidgeFitsAnUnpenalisedColumn(Loss loss) {
    double[][] a = Examples.gaussian(30, 900, 6);
    double[] b = Examples.targets(loss, a, 7);
    double[] factors = Oracles.ones(900);
    factors[5] = 0;
    factors[6] = 100;
    Problem problem =
        Problem.of(loss, LocalMatrix.of(a), b)
            .withIntercept()
            .withRidge(50)
            .withPenaltyFactors(factors);
    Solution solution = Solver.create().solve(problem);
    assertThat(solution.status()).isEqualTo(Status.CONVERGED);
    double[][] full = Arrays.stream(a).map(row -> Arrays.copyOf(row, 901)).toArray(double[][]::new);
    Arrays.stream(full).forEach(row -> row[900] = 1);
    double[] x = Arrays.copyOf(solution.x(), 901);
    x[900] = solution.intercepts()[0];
    double[] descent = Oracles.descent(loss, full, b, Oracles.ones(30), x);
    for (int j = 0; j < 900; j++) {
      assertThat(descent[j]).as("column %d", j).isCloseTo(50 * factors[j] * x[j], within(1e-6));
    }
  }

  @Test
  void aSolveWithoutTimeHasNoModel() {
    double[][] a = Examples.gaussian(100, 3, 8);
    Problem problem = Problem.leastSquares(a, Examples.targets(a, 1, 9));
    Solution solution = Solver.builder().timeLimit(Duration.ZERO).build().solve(problem);
    assertThat(solution.status()).isEqualTo(Status.TIME_LIMIT);
    assertThatThrownBy(() -> FittedModel.builder(solution)).hasMessageContaining("first iterate");
    Solver patient = Solver.builder().timeLimit(Duration.ofDays(400_000)).build();
    assertThat(patient.solve(problem).status()).isEqualTo(Status.CONVERGED);
    assertThatThrownBy(() -> PenaltyTuner.builder().solver(patient).build().chooseRidge(problem))
        .hasMessageContaining("time limit");
  }

  /** The listener outlasts the limit in the second iteration, so the next pass is stopped. */
  @Test
  void theTimeLimitReturnsTheBestIterate() {
    double[][] a = Examples.gaussian(100, 3, 8);
    double[] b = Examples.targets(Loss.LOGISTIC, a, 9);
    Problem problem = Problem.logistic(a, b);
    double least = Solver.create().solve(problem).objective();
    Duration limit = Duration.ofSeconds(1);
    Consumer<Iterate> slow =
        iterate -> {
          long start = System.nanoTime();
          while (iterate.iteration() == 2 && System.nanoTime() - start < limit.toNanos()) {
            LockSupport.parkNanos(limit.toNanos());
          }
        };
    Solution solution = Solver.builder().timeLimit(limit).listener(slow).build().solve(problem);
    assertThat(solution.status()).isEqualTo(Status.TIME_LIMIT);
    assertThat(solution.objective())
        .isGreaterThan(least)
        .isCloseTo(
            Oracles.loss(Loss.LOGISTIC, a, b, Oracles.ones(100), solution.x()), within(1e-9));
    assertThat(FittedModel.builder(solution).build().metadata())
        .containsEntry("status", "time_limit");
  }
}
