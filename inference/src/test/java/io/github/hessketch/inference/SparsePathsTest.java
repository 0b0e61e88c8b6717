package io.github.hessketch.inference;

import static io.github.hessketch.inference.PathsTest.assertOptimal;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.SparseMatrix;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A synthetic table with hundreds of active indicator columns, solved without a dense factor. */
class SparsePathsTest {
  private static final int N = 2500;
  private static final int NUMBERS = 3;
  private static final int TOWNS = 560;
  private static final int REGIONS = 20;

  private final Random random = new Random(1);
  private final double[][] a = table();

  /** Nearly collinear numbers, and all levels of two categories, of which one follows the other. */
  private double[][] table() {
    double[][] rows = new double[N][NUMBERS + TOWNS + REGIONS];
    for (double[] row : rows) {
      double common = random.nextGaussian();
      for (int j = 0; j < NUMBERS; j++) {
        row[j] = common + 0.05 * random.nextGaussian();
      }
      int town = random.nextInt(TOWNS);
      row[NUMBERS + town] = 1;
      row[NUMBERS + TOWNS + town % REGIONS] = 1;
    }
    return rows;
  }

  private LocalMatrix sparse() {
    SparseMatrix.Builder builder = SparseMatrix.builder();
    for (int i = 0; i < N; i++) {
      for (int j = 0; j < a[i].length; j++) {
        if (a[i][j] != 0) {
          builder.add(i, j, a[i][j]);
        }
      }
    }
    return builder.build(N, a[0].length);
  }

  private double[] targets(Loss loss) {
    double[] x = random.doubles(a[0].length, -0.7, 0.7).toArray();
    return Arrays.stream(Oracles.times(a, x))
        .map(
            z ->
                switch (loss) {
                  case SQUARED -> z + random.nextGaussian();
                  case LOGISTIC -> random.nextDouble() < loss.mean(z) ? 1 : 0;
                  case POISSON -> Math.floor(Math.exp(z) * random.nextExponential());
                  default -> Math.exp(z) * (0.1 + random.nextExponential());
                })
        .toArray();
  }

  private static void assertUnfactored(Solution fit) {
    assertThat(fit.seconds().get("factor")).isZero();
  }

  @ParameterizedTest
  @EnumSource
  void everyStepOfAPathIsOptimal(Loss loss) {
    double[] b = targets(loss);
    Problem free = Problem.of(loss, sparse(), b).withIntercept();
    double[] penalties = IntStream.range(0, 10).mapToDouble(k -> 20 * Math.pow(0.6, k)).toArray();
    for (double share : new double[] {0, 1}) {
      List<Solution> path =
          Solver.create()
              .solvePath(
                  DoubleStream.of(penalties)
                      .mapToObj(l1 -> free.withL1Penalty(l1).withRidge(share * l1))
                      .toList());

      for (int k = 0; k < penalties.length; k++) {
        assertOptimal(a, b, loss, share * penalties[k], penalties[k], path.get(k));
        assertUnfactored(path.get(k));
      }
      assertThat(Arrays.stream(path.get(9).x()).filter(x -> x != 0).count()).isGreaterThan(300);
    }
  }

  @Test
  void nonnegativeLeastSquaresOnDependentColumns() {
    double[] b = Arrays.stream(targets(Loss.SQUARED)).map(value -> value + 3).toArray();

    Solution fit = Solver.create().solve(Problem.leastSquares(sparse(), b).nonnegative());

    assertThat(fit.status()).isEqualTo(Status.CONVERGED);
    assertUnfactored(fit);
    double[] x = fit.x();
    double[] residual = Oracles.minus(b, Oracles.times(a, x));
    for (int j = 0; j < x.length; j++) {
      int column = j;
      double descent = IntStream.range(0, N).mapToDouble(i -> a[i][column] * residual[i]).sum();
      assertThat(x[j]).isNotNegative();
      assertThat(x[j] > 0 ? Math.abs(descent) : descent).isLessThan(1e-7);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-2, 1e-4, 1e-7})
  void theEstimatedErrorAndTheGapHoldAtALooseTolerance(double tolerance) {
    for (Loss loss : List.of(Loss.SQUARED, Loss.POISSON)) {
      double[] b = targets(loss);
      Problem problem = Problem.of(loss, sparse(), b).withIntercept().withL1Penalty(0.3);
      Solution best = Solver.builder().tolerance(1e-11).build().solve(problem);
      assertOptimal(a, b, loss, 0, 0.3, best);

      Solution loose = Solver.builder().tolerance(tolerance).build().solve(problem);

      double[] change = Oracles.times(a, Oracles.minus(loose.x(), best.x()));
      Arrays.setAll(change, i -> change[i] + loose.intercepts()[0] - best.intercepts()[0]);
      double size = loss == Loss.SQUARED ? Oracles.norm(b) : Math.sqrt(N);
      assertThat(loose.estimatedError()).isLessThanOrEqualTo(tolerance);
      assertThat(Oracles.norm(change) / size).isLessThan(loose.estimatedError() + 1e-11);
      assertThat(loose.gap().orElseThrow()).isGreaterThan(loose.objective() - best.objective());
    }
  }

  @Test
  void theBitsDoNotDependOnTheThreads() {
    Problem problem = Problem.of(Loss.POISSON, sparse(), targets(Loss.POISSON)).withL1Penalty(0.5);

    assertThat(Solver.builder().threads(3).build().solve(problem).x())
        .containsExactly(Solver.builder().threads(1).build().solve(problem).x());
  }

  @Test
  void weightsBoundsAndPenaltyFactorsAgreeWithDenseStorage() {
    double[] b = targets(Loss.POISSON);
    double[] weights = random.doubles(N, -0.3, 2).map(w -> Math.max(0, w)).toArray();
    double[] factors = random.doubles(a[0].length, 0.5, 2).toArray();
    factors[0] = 0;
    Function<LocalMatrix, Solution> solve =
        matrix ->
            Solver.create()
                .solve(
                    Problem.of(Loss.POISSON, matrix, b)
                        .withWeights(weights)
                        .withIntercept()
                        .withL1Penalty(1)
                        .withRidge(0.1)
                        .withPenaltyFactors(factors)
                        .withBounds(-0.3, 0.5));

    Solution fit = solve.apply(sparse());

    assertThat(fit.status()).isEqualTo(Status.CONVERGED);
    assertUnfactored(fit);
    assertThat(fit.x()).containsExactly(solve.apply(LocalMatrix.of(a)).x(), within(1e-7));
  }

  /** A town without a claim has no finite coefficient, and only the dense route can prove that. */
  @Test
  void aSeparableProblemIsHandedOn() {
    double[] b = targets(Loss.POISSON);
    IntStream.range(0, N).filter(i -> a[i][NUMBERS] > 0).forEach(i -> b[i] = 0);
    double[] factors = new double[a[0].length];
    Arrays.fill(factors, NUMBERS + 1, factors.length, 1);

    Solution fit =
        Solver.create()
            .solve(
                Problem.of(Loss.POISSON, sparse(), b).withL1Penalty(5).withPenaltyFactors(factors));

    assertThat(fit.status()).isEqualTo(Status.SEPARABLE);
  }
}
