package io.github.hessketch.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.models.RandomSketch;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Paths on synthetic data, each step judged by its optimality conditions. */
class PathsTest {
  private static final int STEPS = 20;

  /** Columns that share a common part, as pixels do. */
  private static double[][] correlated(int n, int d) {
    double[][] a = Examples.gaussian(n, d, 1);
    for (double[] row : a) {
      double common = row[0];
      Arrays.setAll(row, j -> row[j] + 0.7 * common + 0.5);
    }
    return a;
  }

  private static double penalty(double top, int step) {
    return top * Math.pow(0.8, step);
  }

  private static List<Solution> path(Solver solver, double top, DoubleFunction<Problem> at) {
    return solver.solvePath(
        IntStream.range(0, STEPS).mapToObj(k -> at.apply(penalty(top, k))).toList());
  }

  private static int passes(List<Solution> path) {
    return path.stream().mapToInt(Solution::passes).sum();
  }

  /** Checks that 0 is a subgradient of the loss with an intercept, a ridge and an l1 penalty. */
  static void assertOptimal(
      double[][] a, double[] b, RowLoss loss, double ridge, double l1, Solution fit) {
    assertThat(fit.status()).isEqualTo(Status.CONVERGED);
    double[] x = fit.x();
    double[] z = Oracles.times(a, x);
    double intercept = fit.intercepts()[0];
    double[] descent = Arrays.stream(x).map(value -> -ridge * value).toArray();
    double total = 0;
    for (int i = 0; i < a.length; i++) {
      double pull = -loss.derivative(z[i] + intercept, b[i]);
      total += pull;
      for (int j = 0; j < x.length; j++) {
        descent[j] += pull * a[i][j];
      }
    }
    double worst = Math.abs(total);
    for (int j = 0; j < x.length; j++) {
      double own =
          x[j] == 0 ? Math.abs(descent[j]) - l1 : Math.abs(descent[j] - Math.copySign(l1, x[j]));
      worst = Math.max(worst, own);
    }
    assertThat(worst).isLessThan(1e-9 * Math.sqrt(a.length) * (1 + Oracles.norm(b)));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.5})
  void aLassoOrElasticNetPathTakesTwoPasses(double ridgeShare) {
    double[][] a = correlated(3000, 60);
    double[] b = Examples.targets(a, 1, 2);
    Problem free = Problem.leastSquares(a, b).withIntercept();

    List<Solution> path =
        path(Solver.create(), 2000, l1 -> free.withL1Penalty(l1).withRidge(ridgeShare * l1));

    for (int k = 0; k < STEPS; k++) {
      double l1 = penalty(2000, k);
      assertOptimal(a, b, Loss.SQUARED, ridgeShare * l1, l1, path.get(k));
      assertThat(path.get(k).gap().orElseThrow()).isLessThan(1e-9 * path.get(k).objective());
    }
    assertThat(passes(path)).isEqualTo(2);
  }

  @Test
  void aCopiedColumnAndARadiusStillShareThePass() {
    double[][] a = correlated(2000, 30);
    Arrays.stream(a).forEach(row -> row[7] = row[3]);
    double[] b = Examples.targets(a, 1, 2);
    Problem free = Problem.leastSquares(a, b).withIntercept();

    List<Solution> lasso = path(Solver.create(), 2000, free::withL1Penalty);
    List<Solution> balls =
        Solver.create()
            .solvePath(lasso.stream().map(fit -> free.inL1Ball(Oracles.l1(fit.x()))).toList());

    for (int k = 0; k < STEPS; k++) {
      assertOptimal(a, b, Loss.SQUARED, 0, penalty(2000, k), lasso.get(k));
      assertThat(balls.get(k).status()).isEqualTo(Status.CONVERGED);
      assertThat(balls.get(k).predict(a)).containsExactly(lasso.get(k).predict(a), within(1e-7));
    }
    assertThat(passes(lasso)).isLessThan(6);
    assertThat(passes(balls)).isLessThan(6);
  }

  @Test
  void aSketchedRidgePathTakesThePassesOfOneSolve() {
    double[][] a = correlated(4000, 40);
    double[] b = Examples.targets(a, 1, 2);
    Problem free = Problem.leastSquares(a, b).withIntercept();
    Solver solver = Solver.builder().sketch(RandomSketch.sjlt()).build();

    List<Solution> path = path(solver, 100, free::withRidge);

    for (int k = 0; k < STEPS; k++) {
      assertOptimal(a, b, Loss.SQUARED, penalty(100, k), 0, path.get(k));
      assertThat(path.get(k).sketch()).isNotEqualTo("none");
    }
    assertThat(passes(path)).isLessThanOrEqualTo(solver.solve(free.withRidge(1)).passes() + 4);
  }

  /** With 120 columns the steps pass over a working set, and with 30 over all. */
  @ParameterizedTest
  @ValueSource(ints = {30, 120})
  void aLogisticPathCarriesItsFactorAndItsDirection(int d) {
    double[][] a = correlated(3000, d);
    double[] b = Examples.targets(Loss.LOGISTIC, a, 2);
    Problem free = Problem.of(Loss.LOGISTIC, LocalMatrix.of(a), b).withIntercept();
    for (double share : new double[] {0, 1}) {
      DoubleFunction<Problem> at = l1 -> free.withL1Penalty(l1).withRidge(share * l1);

      List<Solution> path = path(Solver.create(), 300, at);

      for (int k = 0; k < STEPS; k++) {
        assertOptimal(a, b, Loss.LOGISTIC, share * penalty(300, k), penalty(300, k), path.get(k));
      }
      assertThat(passes(path)).isLessThan(12 * STEPS);
    }
  }

  @Test
  void anEmptyPathHasNoSolutions() {
    assertThat(Solver.create().solvePath(List.of())).isEmpty();
  }

  @Test
  void severalOutputsKeepTheirOwnTargets() {
    double[][] a = correlated(500, 12);
    DMatrixRMaj b = Examples.targets(a, 3, 1, 6);
    Problem together = Problem.leastSquares(LocalMatrix.of(a), b).withIntercept();
    double[] last = IntStream.range(0, a.length).mapToDouble(i -> b.get(i, 2)).toArray();

    List<Solution> path = path(Solver.create(), 300, together::withL1Penalty);

    for (int k = 0; k < STEPS; k += 6) {
      Solution alone =
          Solver.create()
              .solve(Problem.leastSquares(a, last).withIntercept().withL1Penalty(penalty(300, k)));
      DMatrixRMaj x = path.get(k).coefficients();
      assertThat(IntStream.range(0, 12).mapToDouble(j -> x.get(j, 2)).toArray())
          .containsExactly(alone.x(), within(1e-9));
    }
  }
}
