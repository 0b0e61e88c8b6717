package io.github.hessketch.training.evaluation.internal.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.hessketch.data.Family;
import io.github.hessketch.data.RowScales;
import io.github.hessketch.data.Synthetic;
import io.github.hessketch.inference.Loss;
import io.github.hessketch.inference.Problem;
import io.github.hessketch.inference.Solver;
import io.github.hessketch.models.RandomSketch;
import io.github.hessketch.models.Sketch;
import io.github.hessketch.models.SketchSize;
import java.util.List;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.junit.jupiter.api.Test;

class ConvergenceTest {
  private static final Family FAMILY = Synthetic.denseFamily(1, 200, 3, RowScales.UNIFORM, 1);
  private static final DMatrixRMaj A = FAMILY.matrix(0).toEjml();
  private static final DMatrixRMaj B = FAMILY.targets(0);

  @Test
  void theRateIsThePapersFormula() {
    assertThat(errors(81, 5, 7, 1, 1e-9).rate(4, 0)).isCloseTo(1 / 3.0, within(1e-12));
    assertThat(errors(1, 4, 16, 81).rate(4, 0)).isCloseTo(3, within(1e-12));
  }

  @Test
  void aRunThatReachesRoundingLevelOrStopsKeepsItsPace() {
    double whole = errors(1, 1e-4, 1e-8, 1e-12, 1e-16, 1e-20).rate(6, 0);
    assertThat(errors(1, 1e-4, 1e-8, 3e-11, 2e-11, 4e-11).rate(6, 1e-10))
        .isCloseTo(whole, within(1e-12));
    assertThat(errors(1, 1e-4).rate(6, 0)).isCloseTo(whole, within(1e-12));
  }

  @Test
  void aRunWithoutIteratesIsNeverCalledFast() {
    assertThat(errors().rate(7, 0)).isInfinite();
    assertThat(errors(1, Double.NaN).rate(2, 0)).isInfinite();
  }

  @Test
  void summariesHoldAStoppedRunWhereItWas() {
    List<Convergence> runs = List.of(errors(8, 2), errors(2, 1, 1), errors(5, 9, 6));
    assertThat(Convergence.mean(runs).errors()).containsExactly(5, 4, 3);
    assertThat(Convergence.median(runs).errors()).containsExactly(5, 2, 2);
  }

  @Test
  void thePlainIterationIsUnitStepIhsWithARoundInEachStep() {
    SolvedProblem instance = SolvedProblem.of(FAMILY, 0, Loss.SQUARED, UnaryOperator.identity(), 0);
    Sketch sketch = RandomSketch.gaussian().withRows(SketchSize.rows(40)).withSeed(3);
    double[] errors =
        Convergence.ofPlainIteration(
                sketch, 4, instance, step -> instance.excess(step.coefficients()))
            .errors();
    assertThat(errors).hasSize(4);
    DMatrixRMaj x = new DMatrixRMaj(3, 1);
    for (int t = 0; t < errors.length; t++) {
      DMatrixRMaj sketched = sketch.apply(FAMILY.matrix(0), t);
      DMatrixRMaj hessian = CommonOps_DDRM.multTransA(sketched, sketched, null);
      CommonOps_DDRM.addEquals(x, solve(hessian, CommonOps_DDRM.multTransA(A, residual(x), null)));
      assertThat(errors[t]).isCloseTo(objective(x) - objective(solve(A, B)), within(1e-9));
    }
  }

  @Test
  void theExcessIsTheDifferenceOfObjectivesUnderAConstraint() {
    UnaryOperator<Problem> ball = problem -> problem.inL1Ball(0.05);
    SolvedProblem instance = SolvedProblem.of(FAMILY, 0, Loss.SQUARED, ball, 0);
    double least = Solver.create().solve(instance.problem()).objective();
    DMatrixRMaj x = new DMatrixRMaj(new double[] {0.01, -0.02, 0.01});
    assertThat(instance.excess(x)).isCloseTo(objective(x) - least, within(1e-9));
  }

  private static double objective(DMatrixRMaj x) {
    return Math.pow(NormOps_DDRM.normF(residual(x)), 2) / 2;
  }

  private static DMatrixRMaj residual(DMatrixRMaj x) {
    return CommonOps_DDRM.subtract(B, CommonOps_DDRM.mult(A, x, null), null);
  }

  private static DMatrixRMaj solve(DMatrixRMaj a, DMatrixRMaj b) {
    DMatrixRMaj x = new DMatrixRMaj(a.numCols, 1);
    CommonOps_DDRM.solve(a, b, x);
    return x;
  }

  private static Convergence errors(double... errors) {
    return Convergence.untimed(errors);
  }
}
