package io.github.hessketch.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.SparseMatrix;
import io.github.hessketch.models.RandomSketch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Synthetic problems with many columns, judged by their optimality conditions. */
class WideProblemsTest {
  private static final int N = 120;
  private static final int D = 900;

  /** A dense factor of this many columns would take terabytes. */
  private static final int VAST = 400_000;

  private final Random random = new Random(1);
  private final double[][] a = text();
  private final double[] weights = random.doubles(N, -0.2, 2).map(w -> Math.max(0, w)).toArray();
  private final double[] offsets = random.doubles(N, -0.5, 0.5).toArray();

  /** Like words in texts: a few common columns and many rare ones, with a pair of twins. */
  private double[][] text() {
    double[][] rows = new double[N][D];
    for (double[] row : rows) {
      Arrays.setAll(row, j -> random.nextInt(j + 2) < 8 ? random.nextDouble() : 0);
      row[3] = row[2];
    }
    return rows;
  }

  private LocalMatrix sparse(int columns) {
    SparseMatrix.Builder builder = SparseMatrix.builder();
    for (int e = 0; e < N * D; e++) {
      if (a[e / D][e % D] != 0) {
        builder.add(e / D, e % D, a[e / D][e % D]);
      }
    }
    return builder.build(N, columns);
  }

  private Problem problem(RowLoss loss, LocalMatrix matrix, double[] b) {
    return Problem.of(loss, matrix, b).withWeights(weights).withOffset(offsets).withIntercept();
  }

  /** Returns the negative gradient of the loss, after checking that the intercept is optimal. */
  private double[] descent(RowLoss loss, double[] b, Solution solution) {
    assertThat(solution.status()).isEqualTo(Status.CONVERGED);
    double[] z = Oracles.times(a, Arrays.copyOf(solution.x(), D));
    double[] pulls = new double[N];
    double intercept = solution.intercepts()[0];
    Arrays.setAll(pulls, i -> -weights[i] * loss.derivative(z[i] + intercept + offsets[i], b[i]));
    assertThat(Arrays.stream(pulls).sum()).isCloseTo(0, within(1e-7));
    return IntStream.range(0, D)
        .mapToDouble(j -> IntStream.range(0, N).mapToDouble(i -> pulls[i] * a[i][j]).sum())
        .toArray();
  }

  private static void assertPriced(double[] x, double[] descent, double price, boolean signed) {
    for (int j = 0; j < D; j++) {
      if (x[j] != 0) {
        assertThat(descent[j]).isCloseTo(price * Math.signum(x[j]), within(1e-7));
      } else {
        assertThat(signed ? Math.abs(descent[j]) : descent[j]).isLessThan(price + 1e-7);
      }
    }
  }

  private void assertEveryTermOptimal(RowLoss loss, double[] b) {
    for (LocalMatrix matrix : List.of(LocalMatrix.of(a), sparse(D))) {
      Problem free = problem(loss, matrix, b);
      Solution lasso = Solver.create().solve(free.withL1Penalty(0.5));
      assertPriced(lasso.x(), descent(loss, b, lasso), 0.5, true);
      assertThat(Arrays.stream(lasso.x()).filter(x -> x != 0).count()).isGreaterThan(10);
      assertThat(lasso.gap().orElseThrow()).isLessThan(1e-8);

      Solution ball = Solver.create().solve(free.inL1Ball(Oracles.l1(lasso.x())));
      assertPriced(ball.x(), descent(loss, b, ball), 0.5, true);

      Solution simplex = Solver.create().solve(free.onSimplex());
      double[] pull = descent(loss, b, simplex);
      assertPriced(simplex.x(), pull, Arrays.stream(pull).max().orElseThrow(), false);
      assertThat(Arrays.stream(simplex.x()).sum()).isCloseTo(1, within(1e-14));

      Solution positive = Solver.create().solve(free.nonnegative().withRidge(1));
      assertPriced(positive.x(), Oracles.minus(descent(loss, b, positive), positive.x()), 0, false);
    }
    Solution ridge = Solver.create().solve(problem(loss, sparse(20 * D), b).withRidge(1));
    assertThat(descent(loss, b, ridge)).containsExactly(Arrays.copyOf(ridge.x(), D), within(1e-7));
    assertThat(ridge.seconds().get("factor")).isZero();
  }

  @ParameterizedTest
  @EnumSource
  void everyLossWithEveryTerm(Loss loss) {
    assertEveryTermOptimal(loss, Examples.targets(loss, a, 2));
  }

  @Test
  void huberWithEveryTerm() {
    assertEveryTermOptimal(RowLoss.huber(1), Examples.targets(a, 1, 2));
  }

  private double[] predictions(Solution fit) {
    return FittedModel.builder(fit).build().predictAll(LocalMatrix.of(a), offsets).data;
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.3, 1e-2, 1e-5})
  void aLooseToleranceStillBoundsTheErrorAndTheGap(double tolerance) {
    double[] b = Examples.targets(Loss.LOGISTIC, a, 3);
    Problem problem = problem(Loss.LOGISTIC, sparse(D), b);
    for (Problem held : List.of(problem.withL1Penalty(0.2), problem.withRidge(1e-2))) {
      Solution best = Solver.create().solve(held);
      Solution loose = Solver.builder().tolerance(tolerance).build().solve(held);
      double[] change = Oracles.minus(predictions(loose), predictions(best));
      Arrays.setAll(change, i -> change[i] * Math.sqrt(weights[i]));

      assertThat(loose.status()).isEqualTo(Status.CONVERGED);
      assertThat(loose.estimatedError()).isLessThanOrEqualTo(tolerance);
      assertThat(Oracles.norm(change) / Math.sqrt(Arrays.stream(weights).sum()))
          .isLessThan(loose.estimatedError() + 1e-10);
      assertThat(loose.gap().orElse(1)).isGreaterThan(loose.objective() - best.objective());
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-10, 0})
  void anExactNonnegativeFitEndsWithFewColumns(double tolerance) {
    double[][] gaussian = Examples.gaussian(40, D, 4);
    double[] b = Examples.gaussian(40, 5);

    Solution fit =
        Solver.builder()
            .tolerance(tolerance)
            .build()
            .solve(Problem.leastSquares(gaussian, b).nonnegative());

    assertThat(fit.status()).isEqualTo(Status.CONVERGED);
    assertThat(fit.predict(gaussian)).containsExactly(b, within(1e-11));
    assertThat(Arrays.stream(fit.x()).filter(x -> x != 0).count()).isLessThanOrEqualTo(40);
  }

  @Test
  void aTwinRestsUnlessABoundStopsTheFirst() {
    double[] b = Arrays.stream(a).mapToDouble(row -> 3 * row[2]).toArray();
    Problem lasso = Problem.leastSquares(sparse(D), b).withL1Penalty(0.01);

    double[] free = Solver.create().solve(lasso).x();
    double[] bounded = Solver.create().solve(lasso.withBounds(0, 2)).x();

    assertThat(free[2]).isCloseTo(3, within(0.01));
    assertThat(free[3]).isZero();
    assertThat(bounded[2] + bounded[3]).isCloseTo(free[2], within(1e-9));
  }

  @Test
  void severalOutputsAreSolvedAsEachAlone() {
    DMatrixRMaj b = Examples.targets(a, 3, 1, 6);
    Problem together = Problem.leastSquares(sparse(20 * D), b);
    double[] last = IntStream.range(0, N).mapToDouble(i -> b.get(i, 2)).toArray();
    Problem alone = Problem.leastSquares(sparse(20 * D), last);
    for (double l1 : new double[] {0, 2}) {
      DMatrixRMaj x = Solver.create().solve(together.withRidge(1).withL1Penalty(l1)).coefficients();
      assertThat(IntStream.range(0, 20 * D).mapToDouble(j -> x.get(j, 2)).toArray())
          .containsExactly(
              Solver.create().solve(alone.withRidge(1).withL1Penalty(l1)).x(), within(1e-8));
    }
  }

  @Test
  void aPathWithANamedSketchShowsAListenerAllColumns() {
    double[] b = Examples.targets(a, 1, 7);
    Problem free = problem(Loss.SQUARED, sparse(D), b);
    List<Integer> widths = new ArrayList<>();
    Solver solver =
        Solver.builder()
            .sketch(RandomSketch.sjlt())
            .listener(iterate -> widths.add(iterate.x().length))
            .build();
    double[] penalties = {1e4, 8, 4, 2};

    List<Solution> path =
        solver.solvePath(DoubleStream.of(penalties).mapToObj(free::withL1Penalty).toList());

    for (int k = 0; k < penalties.length; k++) {
      assertPriced(path.get(k).x(), descent(Loss.SQUARED, b, path.get(k)), penalties[k], true);
    }
    assertThat(widths).isNotEmpty().containsOnly(D);
  }

  /** The columns that are not zero fit a dense factor, which gives the reference. */
  @Test
  void crossValidationAgreesWithThatOfFewerColumns() {
    Arrays.stream(a).forEach(row -> Arrays.fill(row, 100, D, 0));
    double[][] narrow =
        Arrays.stream(a).map(row -> Arrays.copyOf(row, 100)).toArray(double[][]::new);
    double[] b = Examples.targets(Loss.POISSON, a, 8);
    Problem wide = problem(Loss.POISSON, sparse(5 * D), b);
    Problem tall = problem(Loss.POISSON, LocalMatrix.of(narrow), b);
    PenaltyTuner tuner = PenaltyTuner.builder().folds(3).penalties(10, 3, 1).build();

    assertThat(tuner.chooseL1Penalty(wide).losses())
        .containsExactly(tuner.chooseL1Penalty(tall).losses(), within(1e-5));
    assertThat(tuner.chooseRidge(wide).losses())
        .containsExactly(tuner.chooseRidge(tall).losses(), within(1e-5));
  }

  @Test
  void anIterationLimitIsNotConvergence() {
    Problem free = problem(Loss.LOGISTIC, sparse(20 * D), Examples.targets(Loss.LOGISTIC, a, 9));
    for (Problem held : List.of(free.withL1Penalty(0.5), free.withRidge(1))) {
      Solution early = Solver.builder().maxIterations(2).build().solve(held);
      double excess = early.objective() - Solver.create().solve(held).objective();
      assertThat(early.status()).isEqualTo(Status.ITERATION_LIMIT);
      assertThat(early.iterations()).isEqualTo(2);
      assertThat(early.gap().orElse(excess)).isGreaterThanOrEqualTo(excess);
    }
  }

  @Test
  void aSessionLearnsASketchAfterAWorkingSet() {
    SolverSession session = Solver.create().session();
    double[] b = Examples.targets(a, 1, 7);
    session.solve(problem(Loss.SQUARED, sparse(D), b).withL1Penalty(4));
    Problem next = problem(Loss.SQUARED, sparse(D), b).withL1Penalty(2);
    Solution warm = session.solve(next);
    Solution sketched = Solver.builder().sketch(session.learnSketch()).build().solve(next);

    assertPriced(warm.x(), descent(Loss.SQUARED, b, warm), 2, true);
    assertPriced(sketched.x(), descent(Loss.SQUARED, b, sketched), 2, true);
  }

  @Test
  void tooManyColumnsAreRefusedWithAWayOut() {
    Problem free = Problem.leastSquares(sparse(VAST), Examples.targets(a, 1, 10));

    assertThatThrownBy(() -> Solver.create().solve(free))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("400000 columns", "add a ridge or an l1 penalty")
        .hasMessageNotContaining("-Xmx");
    assertThatThrownBy(() -> Solver.create().solve(free.inNuclearBall(1)))
        .hasMessageContaining("use a ridge alone");
    assertThat(Solver.builder().direct().build().solve(free.withRidge(100)).warnings())
        .singleElement()
        .asString()
        .contains("conjugate gradients");
  }

  @Test
  void anEntryThatIsNotFiniteIsNamed() {
    a[5][700] = Double.NaN;
    Problem free = Problem.leastSquares(LocalMatrix.of(a), new double[N]).withIntercept();

    assertThatThrownBy(() -> Solver.create().solve(free.withL1Penalty(1)))
        .hasMessageContainingAll("row 6", "column 701");
  }
}
