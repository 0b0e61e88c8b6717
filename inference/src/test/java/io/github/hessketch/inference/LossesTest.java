package io.github.hessketch.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LossesTest {
  private static final double[][] A = Examples.gaussian(600, 5, 1);

  /** The squared loss, but for the curvature that it claims. */
  private record Parabola(double claimed) implements RowLoss {
    @Override
    public double value(double prediction, double target) {
      return (prediction - target) * (prediction - target) / 2;
    }

    @Override
    public double derivative(double prediction, double target) {
      return prediction - target;
    }

    @Override
    public double curvature(double prediction, double target) {
      return claimed;
    }
  }

  /**
   * Each loss's gradient vanishes on the route that was asked for, within a bound on the passes.
   */
  @EveryRoute
  void anOffsetActsAsAColumnWithCoefficientOne(Route route) {
    double[][] withOffset = Examples.gaussian(600, 6, 2);
    double[][] a =
        Arrays.stream(withOffset).map(row -> Arrays.copyOf(row, 5)).toArray(double[][]::new);
    double[] offset = Arrays.stream(withOffset).mapToDouble(row -> row[5]).toArray();
    for (Loss loss : Loss.values()) {
      double[] b = Examples.targets(loss, withOffset, 3);

      Solution solution =
          route.solver(a).build().solve(Problem.of(loss, route.matrix(a), b).withOffset(offset));

      double[] x = Arrays.copyOf(solution.x(), 6);
      x[5] = 1;
      double[] descent = Oracles.descent(loss, withOffset, b, Oracles.ones(600), x);
      assertThat(solution.status()).isEqualTo(Status.CONVERGED);
      assertThat(Oracles.norm(Arrays.copyOf(descent, 5))).as("%s", loss).isLessThan(1e-6);
      assertThat(solution.sketch()).isIn(route.names());
      assertThat(solution.passes())
          .as("%s", loss)
          .isLessThan(solution.sketch().equals("none") ? 25 : 60);
    }
  }

  @EveryRoute
  void aUsersLossReachesTheOptimum(Route route) {
    double[] b = Examples.targets(A, 1, 4);

    Solution solution =
        route.solver(A).build().solve(Problem.of(new Parabola(1), route.matrix(A), b));

    assertThat(solution.status()).isEqualTo(Status.CONVERGED);
    assertThat(solution.sketch()).isIn(route.names());
    assertThat(Oracles.fitError(A, b, solution.x(), Oracles.exact(A, b))).isLessThan(1e-10);
  }

  @ParameterizedTest
  @ValueSource(doubles = {-1, Double.NaN})
  void aCurvatureThatCannotBeIsRefused(double claimed) {
    Problem problem =
        Problem.of(new Parabola(claimed), LocalMatrix.of(A), Examples.targets(A, 1, 4));

    assertThatThrownBy(() -> Solver.create().solve(problem))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("Parabola", "curvature " + claimed);
  }

  @Test
  void aSaturatedFitReturnsTheProportions() {
    double[][] a = {{0}, {1}};
    Solution solution =
        Solver.create().solve(Problem.logistic(a, new double[] {0.2, 0.5}).withIntercept());

    assertThat(List.of(solution.intercepts()[0], -solution.x()[0]))
        .allSatisfy(logOdds -> assertThat(logOdds).isCloseTo(Math.log(0.25), within(1e-9)));
  }
}
