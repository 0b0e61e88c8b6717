package io.github.hessketch.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.github.hessketch.inference.internal.loss.LossKind;
import io.github.hessketch.linalg.LocalMatrix;
import java.util.Arrays;
import java.util.Random;
import org.ejml.data.DMatrixSparseTriplet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The oracle is the conditions of optimality, from a gradient that the test sums itself. */
class PenaltyFactorsTest {
  private static final int ENTRIES_OF_A_ROW = 6;

  /** Synthetic sparse rows. Column 0 is in every row, drives the target, and is not penalised. */
  private static final class Table {
    final RowLoss loss;
    final DMatrixSparseTriplet entries;
    final LocalMatrix a;
    final double[] b;
    final double[] factors;

    Table(LossKind kind, int n, int d) {
      Random random = new Random(n + d);
      loss = kind.create(LossKind.Parameter::standard);
      entries = new DMatrixSparseTriplet(n, d, n * ENTRIES_OF_A_ROW);
      b = new double[n];
      for (int i = 0; i < n; i++) {
        double driver = random.nextGaussian();
        entries.addItem(i, 0, driver);
        double z = 0.7 * driver;
        for (int j : random.ints(1, d).distinct().limit(ENTRIES_OF_A_ROW - 1).toArray()) {
          double entry = random.nextGaussian();
          entries.addItem(i, j, entry);
          z += (j % 3 - 1) * 0.3 * entry;
        }
        double u = random.nextDouble();
        b[i] =
            kind == LossKind.LOGISTIC
                ? (u < loss.mean(z) ? 1 : 0)
                : kind == LossKind.TWEEDIE && u < 0.4 ? 0 : loss.mean(z) * (0.5 + u);
      }
      a = LocalMatrix.of(entries);
      factors = random.doubles(d, 0.2, 3).toArray();
      factors[0] = 0;
    }

    Problem problem() {
      return Problem.of(loss, a, b).withIntercept().withPenaltyFactors(factors);
    }

    /** Returns the loss's gradient, after checking that of the intercept. */
    double[] gradient(Solution solution) {
      assertThat(solution.status()).isEqualTo(Status.CONVERGED);
      double[] z = a.multiply(solution.x());
      Arrays.setAll(z, i -> loss.derivative(z[i] + solution.intercepts()[0], b[i]));
      assertThat(Arrays.stream(z).sum()).isCloseTo(0, within(1e-6));
      double[] gradient = new double[factors.length];
      for (int p = 0; p < entries.nz_length; p++) {
        int row = entries.nz_rowcol.data[2 * p];
        gradient[entries.nz_rowcol.data[2 * p + 1]] += z[row] * entries.nz_value.data[p];
      }
      return gradient;
    }

    void assertOptimal(Solution solution, double l1, double ridge) {
      double[] gradient = gradient(solution);
      double[] x = solution.x();
      for (int j = 0; j < x.length; j++) {
        double smooth = gradient[j] + ridge * factors[j] * x[j];
        double miss =
            x[j] == 0
                ? Math.abs(smooth) - l1 * factors[j]
                : Math.abs(smooth + Math.copySign(l1 * factors[j], x[j]));
        assertThat(miss).as("column %d", j).isLessThan(1e-6);
      }
      assertThat(x[0]).isGreaterThan(0.3);
    }
  }

  /** The wide problems take the routes that have no dense factor. */
  @ParameterizedTest
  @CsvSource({
    "SQUARED, 300, 12, 5, 0",
    "TWEEDIE, 300, 12, 3, 4",
    "LOGISTIC, 300, 12, 0, 20",
    "SQUARED, 400, 5000, 0, 3",
    "TWEEDIE, 400, 5000, 0, 3",
    "LOGISTIC, 400, 5000, 0.8, 0",
    "POISSON, 400, 5000, 2, 1"
  })
  void theSolutionIsOptimal(LossKind kind, int n, int d, double l1, double ridge) {
    Table table = new Table(kind, n, d);
    Problem problem = table.problem().withL1Penalty(l1).withRidge(ridge);
    table.assertOptimal(Solver.create().solve(problem), l1, ridge);
  }

  @Test
  void aRadiusAppliesToTheCoefficientsTimesTheirFactors() {
    Table table = new Table(LossKind.SQUARED, 300, 12);
    Solution lasso = Solver.create().solve(table.problem().withL1Penalty(8));
    double[] x = lasso.x();
    Arrays.setAll(x, j -> table.factors[j] * Math.abs(x[j]));
    table.assertOptimal(
        Solver.create().solve(table.problem().inL1Ball(Arrays.stream(x).sum())), 8, 0);

    // In the ball Σ(fx)² ≤ r², the gradient is −λf²x for one λ.
    Solution ball = Solver.create().solve(table.problem().inNuclearBall(0.2));
    double[] gradient = table.gradient(ball);
    double[] y = ball.x();
    double multiplier = -gradient[1] / (Math.pow(table.factors[1], 2) * y[1]);
    double squares = 0;
    for (int j = 0; j < y.length; j++) {
      assertThat(-gradient[j])
          .isCloseTo(multiplier * Math.pow(table.factors[j], 2) * y[j], within(1e-5));
      squares += Math.pow(table.factors[j] * y[j], 2);
    }
    assertThat(Math.sqrt(squares)).isCloseTo(0.2, within(1e-9));
  }

  @Test
  void anAutomaticPathStartsWhereAPenalisedColumnEntersAndKeepsItsRatio() {
    Table table = new Table(LossKind.TWEEDIE, 300, 12);
    Problem problem = table.problem().withL1Ratio(0.25);
    CrossValidation search = PenaltyTuner.builder().folds(2).build().chooseL1Penalty(problem);
    table.assertOptimal(search.solution(), search.penalty(), 3 * search.penalty());
    for (double share : new double[] {1.001, 0.999}) {
      double[] x = Solver.create().solve(problem.withL1Penalty(share * search.penalties()[0])).x();
      assertThat(Arrays.stream(x).filter(value -> value != 0)).hasSize(share > 1 ? 1 : 2);
    }
  }

  @Test
  void badFactorsAndRatiosAreRefused() {
    Problem problem = Problem.leastSquares(new double[2][2], new double[2]);
    assertThatThrownBy(() -> problem.withPenaltyFactors(new double[] {1, -1}))
        .hasMessageContaining("factor 2");
    assertThatThrownBy(() -> problem.withPenaltyFactors(new double[3]))
        .hasMessageContaining("2 columns");
    assertThatThrownBy(() -> problem.withUnpenalized(2)).hasMessageContaining("0 to 1");
    assertThatThrownBy(() -> problem.withL1Ratio(0)).hasMessageContaining("above 0");
    assertThatThrownBy(() -> problem.withL1Ratio(0.5).withRidge(1))
        .hasMessageContaining("cannot be combined");
  }
}
