package io.github.hessketch.inference.internal.certificate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.hessketch.inference.Examples;
import io.github.hessketch.inference.Guard;
import io.github.hessketch.inference.internal.SolveLog;
import io.github.hessketch.inference.internal.SolveOptions;
import io.github.hessketch.inference.internal.certificate.Evidence.Curvature;
import io.github.hessketch.inference.internal.certificate.Evidence.Duality;
import io.github.hessketch.inference.internal.certificate.Evidence.Model;
import io.github.hessketch.inference.internal.certificate.Evidence.Output;
import io.github.hessketch.inference.internal.certificate.Judgement.Grade;
import io.github.hessketch.inference.internal.loss.HuberLoss;
import io.github.hessketch.inference.internal.loss.LogisticLoss;
import io.github.hessketch.inference.internal.loss.PoissonLoss;
import io.github.hessketch.inference.internal.loss.SmoothLoss;
import io.github.hessketch.inference.internal.loss.SquaredLoss;
import io.github.hessketch.inference.internal.objective.EvaluatedPoint;
import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.inference.internal.objective.ScaledProblem;
import io.github.hessketch.inference.internal.penalty.Regularisation;
import io.github.hessketch.inference.internal.penalty.Subproblem;
import io.github.hessketch.inference.internal.preconditioner.Preconditioner;
import io.github.hessketch.inference.internal.preconditioner.Preconditioners;
import io.github.hessketch.linalg.internal.LocalSource;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.linalg.internal.support.Deadline;
import io.github.hessketch.models.RandomSketch;
import io.github.hessketch.models.Sketch;
import io.github.hessketch.models.SketchSize;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The certificate alone: on numbers, and on points at a known distance from a planted optimum. */
class CertificateTest {
  private static final double TOLERANCE = 1e-10;
  private static final double[] OPTIMUM = {0.5, 0.25, 0, 0.125};
  private static final Model EXACT = new Model(1, 1.1, 1.1, 10, true, false);

  private static Judgement judge(Model model, Curvature curvature, Output output, boolean precise) {
    return Certificate.judge(
        new Evidence(model, curvature, List.of(output), precise, Duality.of(Double.NaN)),
        TOLERANCE);
  }

  private static Output withStep(double modelNorm, double terms) {
    return new Output(modelNorm, 0, 0, terms, 0, 1, 0, 1, 1);
  }

  @Test
  void eachTermHasItsDocumentedFormula() {
    double e = Vectors.EPSILON;
    Judgement verdict =
        judge(
            new Model(0.5, 2.7, 2, 400, false, true),
            new Curvature(false, 5, 0.1, 0, false),
            new Output(1e-3, 4e-3, 1e-4, 7, 3, 2, 1e-9, 10, 1),
            false);
    ErrorBudget budget = verdict.parts().get(0).budget();
    // γ/s = 0.5, and σ/(1 − drift)/t = 6.
    assertThat(budget.step()).isCloseTo(0.5 * (4e-3 + 6e-3), within(1e-15));
    assertThat(budget.subproblem()).isCloseTo(0.5 * (2 + 6) * 1e-4, within(1e-15));
    assertThat(budget.rows() / e).isCloseTo(0.5 * (7 + 3), within(1e-12));
    assertThat(budget.sums() / e).isCloseTo(0.5 * 400 * 2 / 4, within(1e-12));
    assertThat(budget.storage()).isCloseTo(1e-10, within(1e-20));
    assertThat(verdict.certified()).isFalse();
  }

  @Test
  void aStepOfZeroProvesNothingWithoutCurvature() {
    Output still = withStep(1e-30, 1);
    assertThat(judge(EXACT, new Curvature(false, 1, 0.1, 0.1, true), still, true).certified())
        .isTrue();
    assertThat(judge(EXACT, new Curvature(false, 1, 0.3, 0, false), still, true).certified())
        .isFalse();
    assertThat(judge(EXACT, new Curvature(false, 1, 0, 0.9, true), still, true).certified())
        .isFalse();
    assertThat(judge(EXACT, new Curvature(false, 1, 0, 0.9, false), still, true).flat()).isTrue();
    Model singular = new Model(1, Double.POSITIVE_INFINITY, 1, 1, true, false);
    assertThat(judge(singular, Curvature.CONSTANT, withStep(0, 1), true).certified()).isFalse();
    assertThat(judge(EXACT, Curvature.CONSTANT, withStep(Double.NaN, 1), true).certified())
        .isFalse();
  }

  @ParameterizedTest
  @CsvSource({
    "1e-11, 1, false, MET",
    "1e-8, 1e8, false, UNMET",
    "1e-8, 1e8, true, AT_ROUNDING",
    "1e-6, 1e8, true, NEAR_ROUNDING",
    "1e-4, 1e8, true, UNMET",
    "1e-3, 1e13, true, UNMET"
  })
  void roundingAccountsOnlyForPrecisePointsNearIt(
      double step, double terms, boolean precise, Grade grade) {
    assertThat(
            judge(EXACT, Curvature.CONSTANT, withStep(step, terms), precise).parts().get(0).grade())
        .isEqualTo(grade);
  }

  @Test
  void anEnormousTargetDoesNotLoosenTheOtherRows() {
    Output beside = new Output(1e-15, 0, 0, 1e-20, 0, 1, 0, 1, 1e-20);
    assertThat(judge(EXACT, Curvature.CONSTANT, beside, true).certified()).isFalse();
  }

  /** Each row appears twice, with targets on either side of its mean, so the gradient is 0. */
  private static final class Planted {
    final double[][] a = Examples.gaussian(400, 4, 1);
    final Objective objective;
    final SolveOptions options;

    Planted(String loss, Regularisation terms, boolean sketched) {
      SmoothLoss smooth =
          switch (loss) {
            case "logistic" -> new LogisticLoss();
            case "poisson" -> new PoissonLoss();
            case "huber" -> new HuberLoss(0.1);
            default -> new SquaredLoss();
          };
      double[] b = new double[a.length];
      for (int i = 0; i < a.length; i += 2) {
        // The first two columns nearly agree, so their difference is a weak direction.
        a[i][1] = a[i][0] + 1e-4 * a[i][1];
        a[i + 1] = a[i];
        double mean = smooth.mean(Vectors.dot(a[i], OPTIMUM));
        double noise = Math.min(0.3, Math.abs(mean * (1 - mean))) * Math.sin(i);
        b[i] = mean + noise;
        b[i + 1] = mean - noise;
      }
      RowSource rows = LocalSource.of(new DMatrixRMaj(a)).withTargets(b, 1);
      objective =
          new Objective(
              new ScaledProblem(rows, smooth, false, false, 1), terms, null, 1, new SolveLog());
      Sketch sketch = sketched ? RandomSketch.countSketch().withRows(SketchSize.rows(12)) : null;
      options =
          new SolveOptions(
              sketch, !sketched, Guard.OFF, false, TOLERANCE, 100, 1, 0, null, Deadline.NONE);
    }

    Judgement judge(double[] x, Function<Subproblem, Subproblem> subproblem) {
      EvaluatedPoint point =
          objective.evaluate(new double[][] {x}, true, objective.problem.startingCurvatures());
      Preconditioner factor =
          new Preconditioners(objective, options, false).kept(point.curvatures());
      ModelStep step =
          new ModelStep(
              objective, point, factor, subproblem.apply(factor.subproblem(objective.penalty)), 1);
      return Certificate.judge(Inspection.measure(step), TOLERANCE);
    }

    double error(double[] x) {
      double[] miss = Vectors.plus(x, -1, OPTIMUM);
      return Vectors.norm(Arrays.stream(a).mapToDouble(row -> Vectors.dot(row, miss)).toArray())
          / objective.problem.size(0);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"squared", "logistic", "poisson", "huber"})
  void noWrongPointIsCertifiedOrUnderstated(String loss) {
    double[][] directions = {{1, -1, 0, 0}, {1, 1, 0, 0}, {0, 0, 1, 0}, {-0.3, 0.2, 0.5, 1}};
    for (int kind = 0; kind < 4; kind++) {
      Planted planted =
          new Planted(
              loss,
              kind < 2 ? Regularisation.NONE : Regularisation.NONE.nonnegative(),
              kind % 2 == 1);
      assertThat(planted.judge(OPTIMUM, Function.identity()).certified()).isTrue();
      for (double[] direction : directions) {
        for (double size = 0.2; size > 1e-10; size /= 30) {
          double[] x = Vectors.plus(OPTIMUM, size, direction);
          Judgement verdict = planted.judge(x, Function.identity());
          assertThat(verdict.error())
              .as("kind %d, size %g", kind, size)
              .isGreaterThan(planted.error(x) - 1e-15);
          assertThat(verdict.certified() && planted.error(x) > TOLERANCE).isFalse();
        }
      }
    }
  }

  @Test
  void theDualityGapRefutesASubproblemThatClaimsToBeDone() {
    Subproblem lazy =
        new Subproblem() {
          @Override
          public double[][] solve(double[][] x, double[][] descent, double step) {
            return x;
          }

          @Override
          public double resolution(int output) {
            return 0;
          }
        };
    Planted planted = new Planted("squared", Regularisation.NONE.inL1Ball(2), false);
    assertThat(planted.judge(OPTIMUM, honest -> lazy).certified()).isTrue();
    assertThat(planted.judge(new double[] {0.5, 0.25, 1e-6, 0.125}, honest -> lazy).certified())
        .isFalse();
  }
}
