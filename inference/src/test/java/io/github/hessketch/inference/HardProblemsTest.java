package io.github.hessketch.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.github.hessketch.linalg.InvalidInputException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The contract that every path through the solver must keep. */
class HardProblemsTest {
  private static final double[][] PLAIN = Examples.gaussian(300, 7, 1);
  private static final double[] TARGETS = Examples.targets(PLAIN, 0.5, 2);

  private static void assertShortest(Route route, double[][] a, double[] b, int rank) {
    Solution solution = route.solve(a, b);
    assertThat(solution.rank()).isEqualTo(rank);
    assertThat(solution.x()).containsExactly(Oracles.shortest(a, b), within(1e-8));
  }

  @EveryRoute
  void meetsTheToleranceAndReportsTheObjective(Route route) {
    double[] best = Oracles.shortest(PLAIN, TARGETS);
    for (double tolerance : new double[] {1e-3, 1e-7, 1e-13}) {
      Solution solution = route.solve(PLAIN, TARGETS, tolerance, problem -> problem);
      assertThat(Oracles.fitError(PLAIN, TARGETS, solution.x(), best)).isLessThan(tolerance);
      assertThat(solution.estimatedError()).isBetween(0.0, tolerance);
      double objective =
          Oracles.loss(Loss.SQUARED, PLAIN, TARGETS, Oracles.ones(300), solution.x());
      assertThat(solution.objective()).isCloseTo(objective, withinPercentage(1e-10));
      assertThat(solution.warnings())
          .allMatch(warning -> route.hessian() == Route.Hessian.ESTIMATED);
    }
  }

  @EveryRoute
  void dependentColumnsGiveTheShortestSolution(Route route) {
    double[][] a = Examples.copy(PLAIN);
    for (double[] row : a) {
      row[1] = 100 * row[0];
      row[2] = 0;
      row[3] = 5;
      row[4] = 0.1;
    }
    assertShortest(route, a, TARGETS, 4);
  }

  /** The rarest level is a small difference of long columns, which magnifies their rounding. */
  @EveryRoute
  void dummiesWithRareLevels(Route route) {
    Random random = new Random(9);
    double[][] a = new double[3000][40];
    for (int i = 0; i < a.length; i++) {
      for (int factor = 0; factor < 8; factor++) {
        a[i][5 * factor + (i == factor ? 4 : random.nextInt(4))] = 1;
      }
    }
    assertShortest(route, a, Examples.gaussian(3000, 10), 33);
  }

  @EveryRoute
  void aNuclearBallAtAnExtremeScale(Route route) {
    double[] best = route.solve(PLAIN, TARGETS, 1e-10, p -> p.inNuclearBall(1)).x();
    for (double scale : new double[] {1e-150, 1e150}) {
      double[][] a = Examples.copy(PLAIN);
      Arrays.stream(a).forEach(row -> Arrays.setAll(row, j -> scale * row[j]));
      double[] x = route.solve(a, TARGETS, 1e-10, p -> p.inNuclearBall(1 / scale)).x();
      assertThat(Arrays.stream(x).map(entry -> entry * scale).toArray())
          .containsExactly(best, within(1e-8));
    }
  }

  @EveryRoute
  void oddShapes(Route route) {
    for (int[] shape : new int[][] {{50, 1}, {1, 1}, {6, 6}, {4, 9}, {1, 5}, {12, 5}}) {
      double[][] a = Examples.gaussian(shape[0], shape[1], 3);
      assertShortest(route, a, Examples.gaussian(shape[0], 4), Math.min(shape[0], shape[1]));
    }
  }

  @EveryRoute
  void zeros(Route route) {
    assertThat(route.solve(PLAIN, new double[300]).x()).containsOnly(new double[] {0}, within(0.0));
    assertShortest(route, new double[300][3], TARGETS, 0);
    assertThat(Oracles.l1(route.solve(PLAIN, TARGETS, 1e-10, p -> p.inL1Ball(0)).x())).isZero();
    assertThat(Oracles.l1(route.solve(PLAIN, TARGETS, 1e-10, p -> p.inNuclearBall(0)).x()))
        .isZero();
    assertThat(Oracles.l1(route.solve(PLAIN, new double[300], 0, p -> p.inL1Ball(1)).x())).isZero();
    assertThat(Oracles.l1(route.solve(new double[300][3], TARGETS, 0, p -> p.withL1Penalty(1)).x()))
        .isZero();
    assertThat(Oracles.l1(route.solve(new double[300][3], TARGETS, 0, p -> p.inNuclearBall(1)).x()))
        .isZero();
  }

  @EveryRoute
  void aRadiusThatDoesNotBindChangesNothing(Route route) {
    double[] best = Oracles.shortest(PLAIN, TARGETS);
    assertThat(route.solve(PLAIN, TARGETS, 1e-10, p -> p.inL1Ball(1e6)).x())
        .containsExactly(best, within(1e-8));
    assertThat(route.solve(PLAIN, TARGETS, 1e-10, p -> p.inNuclearBall(1e6)).x())
        .containsExactly(best, within(1e-8));
  }

  @EveryRoute
  void integerWeightsEqualRepeatedRows(Route route) {
    double[][] a = Examples.copy(PLAIN);
    Arrays.fill(a[7], 0);
    double[] weights = IntStream.range(0, 300).mapToDouble(i -> i % 4).toArray();
    int[] repeated =
        IntStream.range(0, 300).flatMap(i -> IntStream.range(0, i % 4).map(r -> i)).toArray();
    double[] best =
        Oracles.shortest(
            Arrays.stream(repeated).mapToObj(i -> a[i]).toArray(double[][]::new),
            Arrays.stream(repeated).mapToDouble(i -> TARGETS[i]).toArray());
    assertThat(route.solve(a, TARGETS, 1e-10, p -> p.withWeights(weights)).x())
        .containsExactly(best, within(1e-8));
  }

  @EveryRoute
  void aNarrowColumnFarFromZeroBesideAnIntercept(Route route) {
    double[][] a = Examples.copy(PLAIN);
    for (double[] row : a) {
      row[0] = 4e9 + 1e-3 * row[0];
    }
    double[] best = Oracles.exact(Examples.withOnes(a), TARGETS);
    Solution solution = route.solve(a, TARGETS, 1e-12, Problem::withIntercept);
    assertThat(solution.rank()).isEqualTo(7);
    assertThat(solution.intercepts()[0]).isCloseTo(best[0], withinPercentage(1e-7));
    assertThat(solution.x()).containsExactly(Arrays.copyOfRange(best, 1, 8), within(1e-7));
  }

  @EveryRoute
  void theInterceptAbsorbsConstantColumnsAndDummies(Route route) {
    double[][] a = new double[300][];
    Arrays.setAll(a, i -> new double[] {PLAIN[i][0], 0.7, i % 2, 1 - i % 2});
    double[] b = new double[300];
    Arrays.setAll(b, i -> 10 + 2 * a[i][0] + (i % 2 == 1 ? 3 : -3));
    Solution solution = route.solve(a, b, 1e-12, Problem::withIntercept);
    assertThat(solution.rank()).isEqualTo(2);
    assertThat(solution.x()).containsExactly(new double[] {2, 0, 3, -3}, within(1e-9));
    assertThat(solution.intercepts()).containsExactly(new double[] {10}, within(1e-9));
    assertThat(solution.predict(a)).containsExactly(b, within(1e-9));
  }

  @EveryRoute
  void extremeScales(Route route) {
    double[] scales = {1e-150, 1e150, 1, 1e-75, 1e75, 1e-150, 1e150};
    double[] best = Oracles.shortest(PLAIN, TARGETS);
    double[][] a = Examples.copy(PLAIN);
    for (double[] row : a) {
      Arrays.setAll(row, j -> row[j] * scales[j]);
    }
    for (double size : new double[] {1, 1e-150, 1e150}) {
      double[] x = route.solve(a, Arrays.stream(TARGETS).map(t -> t * size).toArray()).x();
      Arrays.setAll(x, j -> x[j] * scales[j] / size);
      assertThat(x).containsExactly(best, within(1e-8));
    }
    for (double[] row : a) {
      row[5] = row[0];
      row[6] = row[1];
    }
    Solution twins = route.solve(a, TARGETS);
    assertThat(twins.rank()).isEqualTo(5);
    assertThat(twins.x()[5]).isCloseTo(twins.x()[0], withinPercentage(1e-6));
    assertThat(twins.x()[6]).isCloseTo(twins.x()[1], withinPercentage(1e-6));
  }

  @EveryRoute
  void aFewRowsCarryAllTheLeverage(Route route) {
    for (double rest : new double[] {0, 1e-9}) {
      double[][] a = Examples.gaussian(400, 40, 5);
      for (int i = 0; i < a.length; i++) {
        for (int j = 0; j < 40; j++) {
          a[i][j] = i == j ? 1 : rest * a[i][j];
        }
      }
      assertShortest(route, a, Examples.gaussian(400, 6), 40);
    }
  }

  @EveryRoute
  void toleranceZeroRoundsTheExactSolution(Route route) {
    for (double condition : new double[] {1e3, 1e7, 1e12}) {
      for (double noise : new double[] {0, 1e-3}) {
        double[][] a = Examples.conditioned(200, 10, condition, 7);
        double[] b = Examples.targets(a, noise, 8);
        double[] best = Oracles.exact(a, b);
        Solution solution = route.solve(a, b, 0, problem -> problem);
        assertThat(solution.rank()).isEqualTo(10);
        double error = Oracles.norm(Oracles.minus(solution.x(), best)) / Oracles.norm(best);
        assertThat(error)
            .as("condition %g", condition)
            .isLessThan(1e-15 + Math.pow(condition * Math.ulp(1.0), 2));
      }
    }
  }

  @EveryRoute
  void theIterationLimitGivesTheBestIterate(Route route) {
    double[][] a = Examples.conditioned(200, 10, 1e9, 7);
    double[] b = Examples.targets(a, 0.1, 8);
    Solution solution =
        route
            .solver(a)
            .tolerance(0)
            .maxIterations(0)
            .build()
            .solve(Problem.leastSquares(route.matrix(a), b));
    assertThat(solution.status()).isEqualTo(Status.ITERATION_LIMIT);
    assertThat(solution.objective())
        .isCloseTo(
            Oracles.loss(Loss.SQUARED, a, b, Oracles.ones(200), solution.x()),
            withinPercentage(1e-4));
  }

  @EveryRoute
  void entriesThatAreNotFiniteAreNamed(Route route) {
    for (double bad : new double[] {Double.NaN, Double.NEGATIVE_INFINITY}) {
      double[][] a = Examples.copy(PLAIN);
      a[4][2] = bad;
      Problem problem = Problem.leastSquares(route.matrix(a), TARGETS);
      for (Problem variant : List.of(problem, problem.withIntercept(), problem.inL1Ball(1))) {
        assertThatThrownBy(() -> route.solver(a).build().solve(variant))
            .isInstanceOf(InvalidInputException.class)
            .hasMessageContaining("A, row 5, column 3");
      }
    }
  }

  /** The coefficients are 1e9 times their image, and so is the rounding of any step in them. */
  @Test
  void anExactFactorSolvesAnIllConditionedBallInAFewPasses() {
    double[][] a = Examples.conditioned(600, 150, 1e10, 1);
    Problem free = Problem.leastSquares(a, Examples.targets(a, 0.1, 2));
    Solver direct = Solver.builder().direct().build();
    double radius = Arrays.stream(direct.solve(free).x()).map(Math::abs).sum() / 2;

    Solution fit = direct.solve(free.inL1Ball(radius));

    assertThat(fit.status()).isEqualTo(Status.CONVERGED);
    assertThat(fit.passes()).isLessThanOrEqualTo(12);
  }
}
