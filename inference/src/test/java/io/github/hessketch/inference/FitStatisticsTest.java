package io.github.hessketch.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.github.hessketch.inference.FitStatistics.Estimate;
import io.github.hessketch.inference.FittedModel.Score;
import io.github.hessketch.inference.internal.loss.LossKind;
import io.github.hessketch.inference.internal.loss.TweedieLoss;
import io.github.hessketch.inference.internal.statistics.StudentT;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.models.RandomSketch;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.ops.DConvertMatrixStruct;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The right values are those of statsmodels 0.13.5 (GLM with var_weights) and SciPy on the same
 * synthetic rows. The Tweedie density is SciPy's Poisson mixture of gamma densities, summed in
 * full.
 */
class FitStatisticsTest {
  private static final int N = 60;
  private static final double[][] A = rows();
  private static final double[] WEIGHTS = column(i -> 1 + i % 4);
  private static final double[] OFFSETS = column(i -> 0.3 * Math.cos(2 * i));
  private static final double[] COUNTS =
      column(i -> i % 5 == 0 ? 0 : (i * i + 3 * i) % 7 * (i % 3 == 0 ? 2 : 1));

  private static double[][] rows() {
    return IntStream.range(0, N)
        .mapToObj(i -> new double[] {Math.sin(i), 2000 + 7 * i % 11, i % 3 == 0 ? 1 : 0})
        .toArray(double[][]::new);
  }

  private static double[] column(IntToDoubleFunction entry) {
    return IntStream.range(0, N).mapToDouble(entry).toArray();
  }

  private static Problem counts() {
    return Problem.leastSquares(A, COUNTS).withIntercept();
  }

  private static FitStatistics of(Problem problem) {
    return FitStatistics.of(problem, Solver.create().solve(problem));
  }

  private static double[] errors(FitStatistics statistics) {
    return statistics.coefficients().stream().mapToDouble(Estimate::standardError).toArray();
  }

  /** Deviances, log-likelihood, dispersion, two errors, two robust ones, a p-value and a limit. */
  @ParameterizedTest
  @CsvSource({
    "SQUARED, 1346.62948 1567.71302 -154.631373 24.0469549 255.327222 0.578052262 262.383757 1.10837834 0.442516792 1.60506458",
    "LOGISTIC, 193.711717 198.275349 -96.8558584 2.52447337 106.46638 0.241863969 168.107001 0.587280226 0.148827079 0.823220502",
    "POISSON, 509.695491 583.613741 -405.395481 6.48873878 29.3742264 0.0705686141 78.5126876 0.257312884 0.0192305584 0.303515272",
    "GAMMA, 97.2185828 111.117433 -142.433112 1.22262584 57.5723372 0.130341839 56.0326875 0.210041221 0.23198577 0.418606283",
    "TWEEDIE, 469.667196 521.522495 -133.542972 4.65235038 76.0759842 0.179520989 75.5983999 0.259519314 0.308207784 0.544233701"
  })
  void theFiguresAreThoseOfStatsmodels(LossKind kind, String figures) {
    double[] right = Arrays.stream(figures.split(" ", -1)).mapToDouble(Double::valueOf).toArray();
    double[] b =
        switch (kind) {
          case LOGISTIC -> column(i -> COUNTS[i] > 3 ? 1 : 0);
          case GAMMA -> column(i -> COUNTS[i] + 1);
          default -> COUNTS;
        };
    DMatrixRMaj dense = new DMatrixRMaj(A);
    DMatrixSparseCSC sparse = DConvertMatrixStruct.convert(dense, (DMatrixSparseCSC) null, 0);
    Solver sketched = Solver.builder().sketch(RandomSketch.sjlt(2)).build();
    for (LocalMatrix a : new LocalMatrix[] {LocalMatrix.of(dense), LocalMatrix.of(sparse)}) {
      Problem problem =
          Problem.of(kind.create(power -> 1.3), a, b)
              .withIntercept()
              .withWeights(WEIGHTS)
              .withOffset(OFFSETS);
      Solution solution = sketched.solve(problem);
      FitStatistics plain = FitStatistics.of(problem, solution);
      FitStatistics robust = FitStatistics.of(problem, solution, true, sketched);
      Estimate first = plain.coefficients().get(0);
      double[] found = {
        plain.deviance(),
        plain.nullDeviance(),
        plain.logLikelihood(),
        plain.dispersion(),
        plain.intercept().orElseThrow().standardError(),
        first.standardError(),
        robust.intercept().orElseThrow().standardError(),
        errors(robust)[2],
        first.pValue(),
        first.upper()
      };
      for (int k = 0; k < right.length; k++) {
        assertThat(found[k]).as("figure %d", k).isCloseTo(right[k], withinPercentage(1e-4));
      }
      assertThat(plain.aic()).isCloseTo(8 - 2 * right[2], withinPercentage(1e-4));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "1, 0.3, 0.814452841845",
    "1, 50, 0.0127306982019",
    "3, 2, 0.139325968559",
    "56, 1.7, 0.0946793744021",
    "56, 12, 4.11907317849e-17",
    "1e5, 1.75, 0.0801213806174",
    "1e5, 8, 1.25739198763e-15",
    "9e6, 2, 0.0455002938913",
    "Infinity, 0.5, 0.617075077452",
    "Infinity, 2.01, 0.0444311888589",
    "Infinity, 30, 9.8134278543e-198"
  })
  void tailsAreThoseOfSciPy(double freedom, double t, double tail) {
    assertThat(new StudentT(freedom).twoSidedTail(-t)).isCloseTo(tail, withinPercentage(1e-5));
    assertThat(new StudentT(freedom).criticalValue(tail)).isCloseTo(t, withinPercentage(1e-5));
  }

  @ParameterizedTest
  @CsvSource({
    "1.5, 3, 1e-3, 1.710925759",
    "1.05, 7.3, 2, -2.400116032",
    "1.95, 0.01, 5, 2.352058134",
    "1.5, 100, 1e-5, 1.383646468"
  })
  void theTweedieDensityIsItsFullSeries(double power, double b, double dispersion, double right) {
    assertThat(new TweedieLoss(power).logDensityAtMean(b, 1, dispersion))
        .isCloseTo(right, within(1e-7));
  }

  @Test
  void dependentColumnsAreUndeterminedAndTheOthersKeepTheirErrors() {
    double[][] allLevels =
        Arrays.stream(A)
            .map(row -> new double[] {row[0], row[1], row[2], 1 - row[2], 0})
            .toArray(double[][]::new);
    FitStatistics found = of(Problem.leastSquares(allLevels, COUNTS).withIntercept());
    double[] right = errors(of(counts()));
    assertThat(Arrays.copyOf(errors(found), 2))
        .containsExactly(Arrays.copyOf(right, 2), within(1e-9));
    assertThat(Arrays.stream(errors(found)).skip(2).boxed()).allMatch(error -> error.isNaN());
    assertThat(found.intercept().orElseThrow().standardError()).isNaN();
    assertThat(found.parameters()).isEqualTo(4);
    assertThat(found.notes()).anyMatch(note -> note.startsWith("Undetermined"));
  }

  @Test
  void theUnitsOfTargetsScaleTheErrorsAndRowsWithoutWeightDoNotCount() {
    double[][] a = Arrays.copyOf(A, N + 1);
    a[N] = new double[] {5, 5, 5};
    double[] weights = Arrays.copyOf(column(i -> 1), N + 1);
    double[] huge = Arrays.copyOf(column(i -> 1e40 * COUNTS[i]), N + 1);
    FitStatistics found = of(Problem.leastSquares(a, huge).withIntercept().withWeights(weights));
    FitStatistics right = of(counts());
    assertThat(found.rows()).isEqualTo(N);
    assertThat(errors(found)[0] / 1e40).isCloseTo(errors(right)[0], withinPercentage(1e-7));
    assertThat(found.nullDeviance() / 1e80).isCloseTo(right.nullDeviance(), withinPercentage(1e-7));
    assertThat(found.logLikelihood())
        .isCloseTo(right.logLikelihood() - N * Math.log(1e40), withinPercentage(1e-7));
  }

  @Test
  void aPenaltyOrABindingConstraintLeavesNoErrors() {
    double[] loose = errors(of(counts()));
    assertThat(errors(of(counts().inL1Ball(100)))).containsExactly(loose, within(1e-8));
    assertThat(errors(of(counts().withBounds(-100, 100)))).containsExactly(loose, within(1e-8));
    assertThat(errors(of(counts().withRidge(5).withUnpenalized(0, 1, 2))))
        .containsExactly(loose, within(1e-8));
    for (Problem held :
        new Problem[] {
          counts().withBounds(-100, 1), counts().inNuclearBall(1), counts().onSimplex()
        }) {
      assertThat(of(held).hasStandardErrors()).isFalse();
      assertThat(of(held).notes()).anyMatch(note -> note.contains("constraint binds"));
    }
    FitStatistics lasso = of(counts().withL1Penalty(1e6));
    assertThat(lasso.notes()).anyMatch(note -> note.contains("penalty"));
    assertThat(lasso.parameters()).isEqualTo(1);
    assertThat(lasso.deviance()).isCloseTo(lasso.nullDeviance(), withinPercentage(1e-9));
    assertThat(of(counts().withBounds(-100, 1)).parameters()).isCloseTo(3, within(1e-4));
  }

  @Test
  void aRidgeCountsAsTheTraceOfItsHatMatrix() {
    DMatrixRMaj a = new DMatrixRMaj(A);
    DMatrixRMaj gram = CommonOps_DDRM.multTransA(a, a, null);
    DMatrixRMaj hat = new DMatrixRMaj(3, 3);
    CommonOps_DDRM.solve(CommonOps_DDRM.add(gram, CommonOps_DDRM.diag(20, 40, 0), null), gram, hat);
    double trace = CommonOps_DDRM.trace(hat);
    Problem problem =
        Problem.leastSquares(A, COUNTS).withRidge(20).withPenaltyFactors(new double[] {1, 2, 0});
    assertThat(of(problem).parameters()).isCloseTo(trace, within(1e-7));
  }

  @Test
  void huberWithAWideDeltaHasTheRobustErrorsOfLeastSquares() {
    FitStatistics huber =
        of(Problem.of(RowLoss.huber(1e3), LocalMatrix.of(A), COUNTS).withIntercept());
    FitStatistics squared =
        FitStatistics.of(counts(), Solver.create().solve(counts()), true, Solver.create());
    assertThat(errors(huber)).containsExactly(errors(squared), within(1e-8));
    assertThat(huber.aic()).isNaN();
  }

  /** In the limit the level's rows are fitted exactly, and say nothing about the other columns. */
  @Test
  void aLevelWithoutCountsLeavesTheOtherErrorsAsIfItsRowsWereAbsent() {
    double[] b = column(i -> A[i][2] > 0 ? 0 : COUNTS[i]);
    Problem problem = Problem.poisson(A, b).withIntercept();
    Solution settled = Solver.create().solve(problem.withBounds(-40, 40));
    double[] right = errors(of(problem.withWeights(column(i -> 1 - A[i][2]))));
    Solution separable = Solver.create().solve(problem);
    FitStatistics found = FitStatistics.of(problem, separable);
    // The solver may stop as soon as it has proved that there is no minimum.
    assertThat(found.hasStandardErrors())
        .isEqualTo(separable.objective() < settled.objective() + 1e-4);
    if (found.hasStandardErrors()) {
      assertThat(errors(found)[0]).isCloseTo(right[0], withinPercentage(0.1));
      assertThat(found.coefficients().get(2).pValue()).isGreaterThan(0.5);
    }
    assertThat(FitStatistics.of(problem, separable, true, Solver.create()).hasStandardErrors())
        .isFalse();
  }

  @Test
  void whatHasNoStatisticsSaysSo() {
    Problem poisson = Problem.poisson(A, COUNTS).withIntercept();
    Solution early = Solver.builder().maxIterations(1).build().solve(poisson);
    assertThat(FitStatistics.of(poisson, early).notes())
        .anyMatch(note -> note.contains("did not converge"));
    FitStatistics exact = of(Problem.leastSquares(Arrays.copyOf(A, 3), new double[] {1, 2, 4}));
    assertThat(exact.hasStandardErrors()).isFalse();
    Solution other = Solver.create().solve(Problem.leastSquares(A, COUNTS));
    assertThatThrownBy(() -> FitStatistics.of(counts(), other))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("another problem");
  }

  @Test
  void aScoreFollowsItsDefinitionsWithTiesAndWeights() {
    double[] labels = column(i -> COUNTS[i] > 3 ? 1 : -1);
    LocalMatrix a =
        LocalMatrix.of(
            Arrays.stream(A).map(row -> Arrays.copyOfRange(row, 1, 3)).toArray(double[][]::new));
    FittedModel model =
        FittedModel.builder(Solver.create().solve(Problem.logistic(a, labels).withIntercept()))
            .build();
    double[] p = model.predict(a);
    double total = Arrays.stream(WEIGHTS).sum();
    double deviance = 0;
    double squares = 0;
    double ordered = 0;
    double pairs = 0;
    for (int i = 0; i < N; i++) {
      double right = labels[i] > 0 ? p[i] : 1 - p[i];
      deviance -= 2 * WEIGHTS[i] * Math.log(right) / total;
      squares += WEIGHTS[i] * (1 - right) * (1 - right) / total;
      for (int k = 0; k < N; k++) {
        double pair = labels[i] > labels[k] ? WEIGHTS[i] * WEIGHTS[k] : 0;
        pairs += pair;
        ordered += pair * (1 + Math.signum(p[i] - p[k])) / 2;
      }
    }
    Score score = model.score(a, DMatrixRMaj.wrap(N, 1, labels), WEIGHTS, new double[N]);
    assertThat(score.meanDeviance()).isCloseTo(deviance, within(1e-12));
    assertThat(score.rmse()).isCloseTo(Math.sqrt(squares), within(1e-12));
    assertThat(score.auc().orElseThrow()).isCloseTo(ordered / pairs, within(1e-12));
    assertThat(model.score(a, new double[N]).auc()).isEmpty();
    assertThatThrownBy(() -> model.score(a, COUNTS)).hasMessageContaining("row 2");
  }
}
