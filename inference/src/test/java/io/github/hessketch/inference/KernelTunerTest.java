package io.github.hessketch.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.github.hessketch.inference.internal.preconditioner.CostModel;
import io.github.hessketch.inference.internal.validation.Folds;
import io.github.hessketch.linalg.DenseMatrix;
import io.github.hessketch.linalg.FourierFeatures;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.models.RandomSketch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;

class KernelTunerTest {
  /** Skewed inputs, a few of which lie far out, and a smooth response with noise. */
  @SuppressWarnings("ArrayRecordComponent") // never compared
  private record Observations(LocalMatrix inputs, double[] b) {
    static Observations of(int rows) {
      Random random = new Random(rows);
      double[][] inputs = new double[rows][];
      double[] b = new double[rows];
      for (int i = 0; i < rows; i++) {
        double distance = Math.exp(0.7 * random.nextGaussian());
        inputs[i] =
            new double[] {distance * random.nextGaussian(), distance * random.nextGaussian()};
        b[i] = Math.sin(inputs[i][0]) + Math.tanh(inputs[i][1]) + 0.1 * random.nextGaussian();
      }
      return new Observations(LocalMatrix.of(inputs), b);
    }

    Problem on(LocalMatrix a) {
      return Problem.leastSquares(a, b);
    }
  }

  /** Solves the normal equations of some rows with EJML. */
  private static double[] ridgeFit(double[][] a, double[] b, int[] rows, double ridge) {
    DMatrixRMaj part =
        new DMatrixRMaj(Arrays.stream(rows).mapToObj(i -> a[i]).toArray(double[][]::new));
    DMatrixRMaj gram = CommonOps_DDRM.multTransA(part, part, null);
    CommonOps_DDRM.addEquals(gram, ridge, CommonOps_DDRM.identity(gram.numCols));
    DMatrixRMaj targets = new DMatrixRMaj(Arrays.stream(rows).mapToDouble(i -> b[i]).toArray());
    DMatrixRMaj x = new DMatrixRMaj(gram.numCols, 1);
    CommonOps_DDRM.solve(gram, CommonOps_DDRM.multTransA(part, targets, null), x);
    return x.data;
  }

  @Test
  void everyLossOfTheSearchAndItsLastFitMatchTheNormalEquations() {
    Observations data = Observations.of(5000);
    double[] widths = {0.1, 1, 30};
    double[] ridges = {1, 1e-3};
    List<Double> shares = new ArrayList<>();
    PenaltyTuner split =
        PenaltyTuner.builder().holdout(0.2).penalties(ridges).listener(shares::add).build();
    KernelTuner.Result result =
        KernelTuner.builder(40)
            .widths(widths)
            .tuner(split)
            .build()
            .chooseRidge(data.inputs, data::on);

    Folds folds = split.folds(5000);
    int[] training = IntStream.range(0, 5000).filter(i -> folds.of(i) != 0).toArray();
    for (int w = 0; w < widths.length; w++) {
      FourierFeatures features = FourierFeatures.of(data.inputs, 40, widths[w], 0);
      double[][] a = features.transform(data.inputs).toEjml().get2DData();
      for (int r = 0; r < ridges.length; r++) {
        double[] x = ridgeFit(a, data.b, training, 0.8 * ridges[r]);
        double loss =
            IntStream.range(0, 5000)
                .filter(i -> folds.of(i) == 0)
                .mapToDouble(i -> Math.pow(Oracles.dot(a[i], x) - data.b[i], 2) / 2 / 1000)
                .sum();
        assertThat(result.losses(w)[r]).isCloseTo(loss, within(1e-4 * loss));
      }
      if (w == 1) {
        int[] all = IntStream.range(0, 5000).toArray();
        double[] best = ridgeFit(a, data.b, all, result.crossValidation().penalty());
        assertThat(Oracles.fitError(a, data.b, result.solution().x(), best)).isLessThan(1e-9);
      }
    }
    assertThat(result.features().width()).isEqualTo(1);
    assertThat(shares).isSorted().startsWith(0.0).endsWith(1.0);
  }

  @Test
  void aLearnedSketchChangesNoAnswerAndSavesPassesOverARandomOne() {
    Observations data = Observations.of(20_000);
    Function<Solver, KernelTuner.Result> search =
        solver ->
            KernelTuner.builder(640)
                .widths(0.5, 0.7, 1, 1.4)
                .tuner(
                    PenaltyTuner.builder().solver(solver).holdout(0.2).penalties(1, 1e-2).build())
                .build()
                .chooseRidge(data.inputs, data::on);
    KernelTuner.Result learned = search.apply(Solver.create());
    KernelTuner.Result random = search.apply(Solver.builder().sketch(RandomSketch.sjlt(2)).build());
    assertThat(learned.solution().sketch()).isEqualTo("learned");
    assertThat(random.solution().sketch()).isEqualTo("sjlt");
    assertThat(learned.passes()).isLessThan(random.passes());
    for (int w = 0; w < 4; w++) {
      assertThat(learned.losses(w)).containsExactly(random.losses(w), within(1e-6));
    }
  }

  /** This is how features are read that do not fit in memory. */
  @Test
  void featuresThatAreComputedInEachPassGiveTheSameFit() {
    Observations data = Observations.of(300);
    FourierFeatures features = FourierFeatures.of(data.inputs, 30, 1, 0);
    double[] shares = Arrays.stream(data.b).map(b -> 1 / (1 + Math.exp(-b))).toArray();
    for (RowLoss loss :
        List.of(
            Loss.SQUARED,
            Loss.LOGISTIC,
            Loss.POISSON,
            Loss.GAMMA,
            RowLoss.huber(0.1),
            RowLoss.tweedie(1.5))) {
      Function<LocalMatrix, Solution> fit =
          a -> Solver.create().solve(Problem.of(loss, a, shares).withIntercept().withRidge(0.01));
      Solution streamed = fit.apply(features.view(data.inputs));
      assertThat(streamed.status()).isEqualTo(Status.CONVERGED);
      assertThat(streamed.x())
          .containsExactly(fit.apply(features.transform(data.inputs)).x(), within(1e-6));
    }
  }

  @Test
  void featuresOfManyInputsAreComputedInFewPasses() {
    Random random = new Random(1);
    LocalMatrix inputs = DenseMatrix.wrap(random.doubles(400).toArray(), 1, 400);
    LocalMatrix tall = DenseMatrix.backedBy(100_000, 400, (first, count, into) -> {});
    RowSource view = FourierFeatures.of(inputs, 3000, 20, 0).view(tall).source();
    CostModel costs = CostModel.ofLater(view.withOnes(new double[3000]), true);
    assertThat(costs.direct(true)).isLessThan(costs.sketch(12_000, 1, true, 0.2));
  }

  @Test
  void automaticRidgesFollowTheWeights() {
    Observations data = Observations.of(200);
    KernelTuner tuner = KernelTuner.builder(20).widths(1).build();
    double[] weights = new double[200];
    Arrays.fill(weights, 1e6);
    assertThat(tuner.chooseRidge(data.inputs, a -> data.on(a).withWeights(weights)).losses(0))
        .containsExactly(tuner.chooseRidge(data.inputs, data::on).losses(0), within(1e-4));
  }

  @Test
  void aProblemOnAnotherMatrixIsRefused() {
    Observations data = Observations.of(50);
    assertThatThrownBy(
            () ->
                KernelTuner.builder(9).build().chooseWidth(data.inputs, a -> data.on(data.inputs)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("matrix of features");
  }
}
