package io.github.hessketch.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class NewtonTest {
  private static final double[][] A = Examples.gaussian(400, 5, 1);
  private static final double[] LABELS = Examples.targets(Loss.LOGISTIC, A, 2);

  private static Status status(Route route, double[][] a, Problem problem) {
    return route.solver(a).build().solve(problem).status();
  }

  @EveryRoute
  void separableDataHasNoSolutionUnlessItIsRegularised(Route route) {
    double[] labels = Arrays.stream(Examples.targets(A, 0, 3)).map(Math::signum).toArray();
    Problem problem = Problem.logistic(route.matrix(A), labels);
    assertThat(status(route, A, problem)).isEqualTo(Status.SEPARABLE);
    assertThat(status(route, A, problem.withRidge(1e-4))).isEqualTo(Status.CONVERGED);
    assertThat(status(route, A, problem.inL1Ball(50))).isEqualTo(Status.CONVERGED);
    assertThat(status(route, A, problem.withL1Penalty(1e-2))).isEqualTo(Status.CONVERGED);
  }

  @EveryRoute
  void aRareFeatureWithOneOutcomeSeparatesToo(Route route) {
    for (Loss loss : List.of(Loss.LOGISTIC, Loss.POISSON)) {
      double[][] a = Examples.copy(A);
      double[] b = Examples.targets(loss, A, 2);
      for (int i = 0; i < a.length; i++) {
        a[i][0] = a[i][1] + (i < 100 && b[i] <= 0 ? 1 : 0);
      }
      assertThat(status(route, a, Problem.of(loss, route.matrix(a), b)))
          .as("%s", loss)
          .isEqualTo(Status.SEPARABLE);
    }
  }

  @EveryRoute
  void aFarOutlierOnTheRightSideDoesNotSeparate(Route route) {
    double[][] a = Examples.copy(A);
    double[] best = Solver.create().solve(Problem.logistic(A, LABELS)).x();
    Arrays.setAll(a[0], j -> 1e7 * best[j] * LABELS[0]);
    Solution solution = route.solver(a).build().solve(Problem.logistic(route.matrix(a), LABELS));
    assertThat(solution.status()).isEqualTo(Status.CONVERGED);
    assertThat(
            Oracles.norm(
                Oracles.descent(Loss.LOGISTIC, a, LABELS, Oracles.ones(400), solution.x())))
        .isLessThan(1e-6);
  }

  @EveryRoute
  void oneHugeEntryOnTheRightSideDoesNotSeparate(Route route) {
    for (Loss loss : List.of(Loss.LOGISTIC, Loss.POISSON)) {
      double[][] a = Examples.copy(A);
      double[] b = Examples.targets(loss, A, 2);
      b[0] = loss == Loss.LOGISTIC ? -1 : 0;
      double[] others = Oracles.ones(400);
      others[0] = 0;
      Problem without = Problem.of(loss, route.matrix(A), b).withWeights(others);
      double[] best = Solver.create().solve(without).x();
      a[0][2] = -1e12 * Math.signum(best[2]);
      Solution solution = route.solver(a).build().solve(Problem.of(loss, route.matrix(a), b));
      assertThat(solution.status()).as("%s", loss).isEqualTo(Status.CONVERGED);
      assertThat(solution.x()).containsExactly(best, within(1e-6));
    }
  }

  @EveryRoute
  void hugeCounts(Route route) {
    double[] counts =
        Arrays.stream(Examples.targets(Loss.POISSON, A, 4)).map(c -> 1e8 * c).toArray();
    Solution solution =
        route.solver(A).build().solve(Problem.poisson(route.matrix(A), counts).withIntercept());
    assertThat(solution.status()).isEqualTo(Status.CONVERGED);
    assertThat(Arrays.stream(solution.predict(A)).sum())
        .isCloseTo(Arrays.stream(counts).sum(), withinPercentage(1e-7));
  }

  @Test
  void oneClassSeparatesByTheInterceptDespiteARidge() {
    Problem problem = Problem.logistic(A, Oracles.ones(400)).withRidge(1);
    assertThat(Solver.create().solve(problem.withIntercept()).status()).isEqualTo(Status.SEPARABLE);
    assertThat(Solver.create().solve(problem).status()).isEqualTo(Status.CONVERGED);
  }

  @Test
  void zeroStandsForMinusOne() {
    double[] zeroOne = Arrays.stream(LABELS).map(label -> Math.max(0, label)).toArray();
    Solution solution = Solver.create().solve(Problem.logistic(A, zeroOne).withIntercept());
    assertThat(solution.x())
        .containsExactly(
            Solver.create().solve(Problem.logistic(A, LABELS).withIntercept()).x(), within(1e-9));
    assertThat(Arrays.stream(solution.predict(A)).sum())
        .isCloseTo(Arrays.stream(zeroOne).sum(), within(1e-7));
  }

  @Test
  void badTargetsAreNamed() {
    double[] b = LABELS.clone();
    b[8] = 2;
    assertThatThrownBy(() -> Solver.create().solve(Problem.logistic(A, b)))
        .hasMessageContaining("row 9: 2.0 is not a label");
    b[8] = 0;
    assertThatThrownBy(() -> Solver.create().solve(Problem.logistic(A, b)))
        .hasMessageContaining("both -1 and 0");
    assertThatThrownBy(() -> Solver.create().solve(Problem.poisson(A, b)))
        .hasMessageContaining("is negative");
  }

  @Property(tries = 50, seed = "1")
  void derivativesMatchFiniteDifferences(
      @ForAll Loss loss, @ForAll @IntRange(min = -50, max = 50) int tenths, @ForAll boolean one) {
    double p = tenths / 10.0;
    double b = one ? 1 : 0;
    double h = 1e-5;
    assertThat(-loss.derivative(p, b))
        .isCloseTo((loss.value(p - h, b) - loss.value(p + h, b)) / (2 * h), within(1e-7));
    assertThat(loss.curvature(p, b))
        .isCloseTo(
            (-loss.derivative(p - h, b) + loss.derivative(p + h, b)) / (2 * h), within(1e-7));
  }
}
