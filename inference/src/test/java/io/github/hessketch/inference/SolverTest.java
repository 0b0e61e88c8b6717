package io.github.hessketch.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.SparseMatrix;
import io.github.hessketch.models.RandomSketch;
import io.github.hessketch.models.SketchSize;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class SolverTest {
  private static final double[][] A = Examples.gaussian(500, 8, 1);
  private static final double[] B = Examples.targets(A, 0.5, 2);
  private static final Problem PROBLEM = Problem.leastSquares(A, B);

  @ParameterizedTest
  @EnumSource
  void theBitsDoNotDependOnTheThreadCount(Route.Hessian hessian) {
    double[][] a = Examples.gaussian(20_000, 30, 3);
    Problem problem = Problem.leastSquares(a, Examples.targets(a, 1, 4)).withIntercept();
    Solver.Builder solver = new Route(hessian, Route.Layout.DENSE).solver(a);
    assertThat(solver.threads(5).build().solve(problem).x())
        .containsExactly(solver.threads(1).build().solve(problem).x());
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e2, 1e9})
  void theAutomaticChoiceIsRightOnALargeProblem(double condition) {
    double[][] a = Examples.conditioned(20_000, 60, condition, 5);
    double[] b = Examples.targets(a, 1e-4, 6);
    Solution solution = Solver.create().solve(Problem.leastSquares(a, b));
    assertThat(solution.status()).isEqualTo(Status.CONVERGED);
    assertThat(Oracles.fitError(a, b, solution.x(), Oracles.shortest(a, b))).isLessThan(2e-10);
  }

  @Test
  void theRankCutoffDoesNotGrowWithTheRows() {
    double[][] a = Examples.conditioned(300_000, 3, 1e12, 5);
    assertThat(Solver.create().solve(Problem.leastSquares(a, Examples.targets(a, 0, 6))).rank())
        .isEqualTo(3);
    for (int i = 0; i < a.length; i++) {
      a[i] = new double[] {0.1, 0.3 * (i % 2), 0.7 * (1 - i % 2)};
    }
    assertThat(Solver.create().solve(Problem.leastSquares(a, Examples.targets(a, 1, 6))).rank())
        .isEqualTo(2);
  }

  @EveryRoute
  void manyRightHandSidesEqualSeparateSolves(Route route) {
    DMatrixRMaj b = Examples.targets(A, 3, 0.5, 7);
    CommonOps_DDRM.multCols(b, new double[] {1e-100, 0, 1});
    for (UnaryOperator<Problem> model :
        List.<UnaryOperator<Problem>>of(p -> p, p -> p.inL1Ball(1))) {
      DMatrixRMaj x =
          route
              .solver(A)
              .build()
              .solve(model.apply(Problem.leastSquares(route.matrix(A), b)))
              .coefficients();
      for (int c = 0; c < 3; c++) {
        double[] alone =
            Solver.create()
                .solve(
                    model.apply(
                        Problem.leastSquares(A, CommonOps_DDRM.extractColumn(b, c, null).data)))
                .x();
        assertThat(CommonOps_DDRM.extractColumn(x, c, null).data)
            .containsExactly(alone, within(1e-8 * Oracles.norm(alone)));
      }
    }
  }

  @EveryRoute
  void aPathEqualsSeparateSolves(Route route) {
    for (Loss loss : Loss.values()) {
      Problem base =
          Problem.of(loss, route.matrix(A), Examples.targets(loss, A, 8)).withIntercept();
      List<Problem> problems =
          List.of(
              base.inL1Ball(2),
              base.inL1Ball(0.3),
              base.withL1Penalty(20),
              base.withRidge(5),
              base.withRidge(500).nonnegative(),
              base.inNuclearBall(0.2),
              base);
      List<Solution> path = route.solver(A).build().solvePath(problems);
      for (int i = 0; i < problems.size(); i++) {
        assertThat(path.get(i).status()).isEqualTo(Status.CONVERGED);
        assertThat(path.get(i).x())
            .containsExactly(Solver.create().solve(problems.get(i)).x(), within(1e-8));
        assertThat(i > 0 && loss == Loss.SQUARED ? path.get(i).seconds().get("sketch") : 0)
            .isZero();
      }
    }
  }

  @Test
  void unitStepsFollowThePapersUpdate() {
    RandomSketch sketch = RandomSketch.sjlt().withRows(SketchSize.perColumn(20)).withSeed(3);
    List<double[]> iterates = new ArrayList<>();
    Solution solution =
        Solver.builder()
            .sketch(sketch)
            .unitSteps()
            .listener(it -> iterates.add(it.x()))
            .build()
            .solve(PROBLEM);
    DMatrixRMaj x = new DMatrixRMaj(8, 1);
    for (int round = 0; round < 3; round++) {
      DMatrixRMaj sketched = sketch.apply(LocalMatrix.of(A), round);
      DMatrixRMaj step = new DMatrixRMaj(8, 1);
      DMatrixRMaj descent =
          new DMatrixRMaj(Oracles.descent(Loss.SQUARED, A, B, Oracles.ones(500), x.data));
      CommonOps_DDRM.solve(CommonOps_DDRM.multTransA(sketched, sketched, null), descent, step);
      CommonOps_DDRM.addEquals(x, step);
      assertThat(iterates.get(round)).containsExactly(x.data, within(1e-12));
    }
    assertThat(solution.status()).isEqualTo(Status.CONVERGED);
    assertThat(Oracles.fitError(A, B, solution.x(), Oracles.shortest(A, B))).isLessThan(1e-10);
  }

  @Test
  void unitStepsWithOneSmallSketchDivergeAndSaySo() {
    Solution solution =
        Solver.builder().sketch(Examples.learned(12, 500, 1)).unitSteps().build().solve(PROBLEM);
    assertThat(solution.status()).isEqualTo(Status.DIVERGED);
    assertThat(solution.objective()).isLessThanOrEqualTo(Oracles.dot(B, B) / 2 * (1 + 1e-12));
  }

  @Test
  void anInterruptEndsTheSolveAndKeepsItsFlag() {
    Solver solver =
        Solver.builder()
            .sketch(RandomSketch.sjlt())
            .listener(it -> Thread.currentThread().interrupt())
            .build();
    Solution during = solver.solve(PROBLEM);
    Solution before = solver.solve(PROBLEM);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(List.of(during.status(), before.status())).containsOnly(Status.INTERRUPTED);
    assertThat(during.objective()).isLessThan(Oracles.dot(B, B) / 2);
  }

  @Test
  void oneSolverServesManyThreads() {
    Solver solver = Solver.builder().sketch(Examples.learned(64, 500, 1)).build();
    double[] expected = solver.solve(PROBLEM.inL1Ball(2)).x();
    List<CompletableFuture<double[]>> answers =
        Stream.generate(
                () ->
                    CompletableFuture.supplyAsync(
                        () -> solver.solve(PROBLEM.inL1Ball(2)).x(),
                        task -> new Thread(task).start()))
            .limit(16)
            .toList();
    assertThat(answers).allSatisfy(answer -> assertThat(answer.join()).containsExactly(expected));
  }

  @Test
  void nonsenseIsRefusedByName() {
    assertThatThrownBy(() -> PROBLEM.inL1Ball(1).inNuclearBall(1))
        .hasMessageContainingAll("nuclear", "l1 radius");
    assertThatThrownBy(() -> PROBLEM.inL1Ball(1).withL1Penalty(1))
        .hasMessageContainingAll("l1 radius", "l1 penalty");
    assertThatThrownBy(() -> PROBLEM.withRidge(Double.NaN)).hasMessageContaining("ridge");
    assertThatThrownBy(() -> Problem.leastSquares(A, new double[3]))
        .hasMessageContainingAll("500", "3");
    assertThatThrownBy(() -> Solver.builder().tolerance(-1).build())
        .hasMessageContaining("tolerance");
    assertThatThrownBy(() -> Solver.create().solve(PROBLEM.withWeights(B)))
        .hasMessageContainingAll("weights", "negative");
    assertThatThrownBy(() -> Solver.create().solve(PROBLEM.withWeights(new double[500])))
        .hasMessageContaining("every weight");
    assertThatThrownBy(() -> Solver.create().solvePath(List.of(PROBLEM, PROBLEM.withIntercept())))
        .hasMessageContaining("path");
    Problem wide = Problem.leastSquares(SparseMatrix.builder().build(1, 1_000_000), new double[1]);
    assertThatThrownBy(() -> Solver.create().solve(wide))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("MB");
  }
}
