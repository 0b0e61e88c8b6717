package io.github.hessketch.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.models.RandomSketch;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.ejml.dense.row.SingularOps_DDRM;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Random models on random routes, judged by their optimality conditions. */
class OptimalityTest {
  private static Route route(Random random) {
    return Route.all().get(random.nextInt(Route.all().size()));
  }

  private static double[][] matrix(Random random, int n, int d, int digits) {
    double[][] a =
        n < d
            ? Examples.gaussian(n, d, random.nextLong())
            : Examples.conditioned(n, d, Math.pow(10, digits), random.nextLong());
    boolean twins = d > 2 && random.nextInt(4) == 0;
    double[] scales = random.doubles(d).map(u -> Math.sqrt(n) * Math.pow(10, u)).toArray();
    for (double[] row : a) {
      Arrays.setAll(row, j -> row[j] * scales[j]);
      if (twins) {
        row[1] = row[0];
      }
    }
    return a;
  }

  @Property(tries = 600, seed = "1")
  void everyLossWithEveryL1Term(@ForAll long seed) {
    Random random = new Random(seed);
    Loss loss = List.of(Loss.values()).get(random.nextInt(3));
    int d = 1 + random.nextInt(20);
    int n = loss == Loss.SQUARED && random.nextInt(5) == 0 ? 2 + random.nextInt(d) : 200 + 20 * d;
    double[][] a = matrix(random, n, d, random.nextInt(7));
    double[] b = Examples.targets(loss, a, seed);
    double[] weights = random.nextBoolean() ? Oracles.ones(n) : random.doubles(n, 0, 2).toArray();
    double[] start = Oracles.descent(loss, a, b, weights, new double[d]);
    double strongest = Arrays.stream(start).map(Math::abs).max().orElseThrow();
    int kind = random.nextInt(3);
    double radius = kind == 1 ? Math.pow(10, random.nextDouble(-2, 4)) : 0;
    double penalty = kind == 2 ? strongest * Math.pow(10, random.nextDouble(-8, 0.2)) : 0;
    double ridge = random.nextInt(3) == 0 ? Math.pow(10, random.nextDouble(-6, 3)) : 0;
    boolean nonnegative = random.nextInt(3) == 0;
    boolean intercept = random.nextBoolean();
    Route route = route(random);

    Problem problem =
        Problem.of(loss, route.matrix(a), b)
            .withWeights(weights)
            .withRidge(ridge)
            .withL1Penalty(penalty);
    problem = kind == 1 ? problem.inL1Ball(radius) : problem;
    problem = nonnegative ? problem.nonnegative() : problem;
    problem = intercept ? problem.withIntercept() : problem;
    Solution solution =
        route.solver(a).tolerance(random.nextBoolean() ? 1e-11 : 0).build().solve(problem);

    String label =
        List.of(loss, n, d, route, radius, penalty, ridge, nonnegative, intercept, solution)
            .toString();
    assertThat(solution.status()).as(label).isEqualTo(Status.CONVERGED);
    double[] x = solution.x();
    double[] full =
        DoubleStream.concat(
                DoubleStream.of(intercept ? solution.intercepts()[0] : 0), Arrays.stream(x))
            .toArray();
    double[] descent = Oracles.descent(loss, Examples.withOnes(a), b, weights, full);
    double slack = 1e-8 * Math.sqrt(n) * 10 * Oracles.norm(b);
    assertThat(intercept ? descent[0] : 0).as(label).isCloseTo(0, within(slack));
    double[] pull = IntStream.range(0, d).mapToDouble(j -> descent[j + 1] - ridge * x[j]).toArray();
    boolean binds = kind == 1 && Oracles.l1(x) > radius * (1 - 1e-9);
    double price =
        binds
            ? Arrays.stream(pull).map(g -> nonnegative ? g : Math.abs(g)).reduce(0, Math::max)
            : penalty;
    for (int j = 0; j < d; j++) {
      double violation =
          x[j] != 0
              ? Math.abs(pull[j] - price * Math.signum(x[j]))
              : (nonnegative ? pull[j] : Math.abs(pull[j])) - price;
      assertThat(violation).as(label).isLessThan(slack);
      assertThat(x[j] >= 0 || !nonnegative).as(label).isTrue();
    }
    assertThat(kind != 1 || Oracles.l1(x) <= radius * (1 + 1e-14)).as(label).isTrue();
    double objective =
        Oracles.loss(loss, Examples.withOnes(a), b, weights, full)
            + penalty * Oracles.l1(x)
            + ridge * Oracles.dot(x, x) / 2;
    assertThat(solution.objective())
        .as(label)
        .isCloseTo(objective, within(1e-9 * (n + Oracles.dot(b, b))));
    assertThat(solution.gap().isPresent()).isEqualTo(kind > 0);
  }

  @Property(tries = 150, seed = "2")
  void nuclearBall(@ForAll long seed) {
    Random random = new Random(seed);
    int d = 1 + random.nextInt(25);
    int k = 1 + random.nextInt(8);
    int digits = random.nextInt(8);
    int n = random.nextInt(8) == 0 ? 2 + random.nextInt(d) : 100 + 10 * d;
    double[][] a = matrix(random, n, d, digits);
    DMatrixRMaj b = Examples.targets(a, k, Math.pow(10, -random.nextInt(4)), seed);
    Route route = route(random);
    boolean intercept = random.nextBoolean();
    Problem free = Problem.leastSquares(route.matrix(a), b);
    free = intercept ? free.withIntercept() : free;
    double share =
        random.nextBoolean() ? random.nextDouble(0.05, 0.99) : Math.pow(10, -random.nextDouble(6));
    double radius = share * nuclearNorm(Solver.create().solve(free).coefficients());

    Solution solution = route.solver(a).build().solve(free.inNuclearBall(radius));

    String label = List.of(n, d, k, digits, share, route, intercept, solution).toString();
    assertThat(solution.status()).as(label).isEqualTo(Status.CONVERGED);
    DMatrixRMaj x = solution.coefficients();
    DMatrixRMaj residual = CommonOps_DDRM.subtract(b, solution.predictAll(LocalMatrix.of(a)), null);
    DMatrixRMaj descent = CommonOps_DDRM.multTransA(new DMatrixRMaj(a), residual, null);
    double gap = radius * NormOps_DDRM.inducedP2(descent) - Oracles.dot(descent.data, x.data);
    double slack = 1e-9 * radius * NormOps_DDRM.normF(new DMatrixRMaj(a)) * NormOps_DDRM.normF(b);
    assertThat(nuclearNorm(x)).as(label).isCloseTo(radius, withinPercentage(1e-9));
    assertThat(gap).as(label).isLessThan(slack);
    assertThat(solution.gap().orElseThrow()).as(label).isCloseTo(gap, within(slack));
    assertThat(intercept ? CommonOps_DDRM.elementMaxAbs(CommonOps_DDRM.sumCols(residual, null)) : 0)
        .isLessThan(1e-8 * Math.sqrt(n) * NormOps_DDRM.normF(b));
  }

  /** The radius is a share of the free solution's norm, so a different number of scales binds. */
  @ParameterizedTest
  @CsvSource({"1e-3, false", "1e-5, true"})
  void nuclearBallWithFiftyOutputsAndWildColumnScales(double share, boolean intercept) {
    int d = 60;
    double[][] a = Examples.gaussian(2000, d, 1);
    DMatrixRMaj b = Examples.targets(a, 50, 0.1, 2);
    for (double[] row : a) {
      Arrays.setAll(row, j -> row[j] * Math.pow(10, 6.0 * j / (d - 1) - 3));
    }
    Problem free = Problem.leastSquares(a, b);
    free = intercept ? free.withIntercept() : free;
    double radius = share * nuclearNorm(Solver.create().solve(free).coefficients());

    Solution solution =
        Solver.builder().sketch(RandomSketch.sjlt()).build().solve(free.inNuclearBall(radius));

    assertThat(solution.status()).isEqualTo(Status.CONVERGED);
    assertThat(solution.sketch()).isEqualTo("sjlt");
    assertThat(solution.warnings()).isEmpty();
    DMatrixRMaj x = solution.coefficients();
    DMatrixRMaj residual = CommonOps_DDRM.subtract(b, solution.predictAll(LocalMatrix.of(a)), null);
    DMatrixRMaj descent = CommonOps_DDRM.multTransA(new DMatrixRMaj(a), residual, null);
    double gap = radius * NormOps_DDRM.inducedP2(descent) - Oracles.dot(descent.data, x.data);
    assertThat(nuclearNorm(x)).isCloseTo(radius, withinPercentage(1e-9));
    // The tolerance allows the gradient an error of this much, and the gap the radius times it.
    double allowed = 1e-10 * NormOps_DDRM.inducedP2(new DMatrixRMaj(a)) * NormOps_DDRM.normF(b);
    assertThat(gap).isLessThan(2 * radius * allowed);
  }

  private static double nuclearNorm(DMatrixRMaj x) {
    return Arrays.stream(SingularOps_DDRM.singularValues(x)).sum();
  }

  @Property(tries = 60, seed = "3")
  void theGapBoundsTheExcessOfAnEarlyIterate(
      @ForAll long seed, @ForAll Loss loss, @ForAll boolean ball) {
    double[][] a = Examples.gaussian(300, 8, seed);
    Problem free = Problem.of(loss, LocalMatrix.of(a), Examples.targets(loss, a, seed));
    Problem problem = ball ? free.inL1Ball(0.5) : free.withL1Penalty(10);
    Solution early =
        Solver.builder().sketch(RandomSketch.sjlt()).maxIterations(1).build().solve(problem);
    Solution best = Solver.create().solve(problem);
    assertThat(early.gap().orElseThrow())
        .isGreaterThanOrEqualTo(early.objective() - best.objective() - 1e-9);
    assertThat(best.gap().orElseThrow()).isLessThan(1e-5);
  }
}
