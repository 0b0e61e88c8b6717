package io.github.hessketch.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.github.hessketch.data.Family;
import io.github.hessketch.inference.Loss;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.models.SketchSize;
import io.github.hessketch.training.internal.Methods;
import io.github.hessketch.training.internal.Seeds;
import io.github.hessketch.training.internal.Workload;
import io.github.hessketch.training.internal.positions.HeavyRows;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SketchTrainerTest {
  private static final List<DMatrixRMaj> PAST = Fixtures.skewed(50, 120, 4, 1);
  private static final List<DMatrixRMaj> FUTURE = Fixtures.skewed(41, 120, 4, 2);
  private static final Family FAMILY = Fixtures.family(PAST);

  private static SketchTrainer.Builder trainer(Method method) {
    SketchTrainer.Builder builder =
        SketchTrainer.builder().method(method).sketchRows(SketchSize.perColumn(6)).device("cpu");
    return Methods.learnsValues(method) ? builder.steps(60) : builder;
  }

  private static LearnedSketch learn(SketchTrainer.Builder builder) {
    return builder.build().train(FAMILY).sketch();
  }

  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"VALUES", "CLUSTERED", "CLUSTERED_VALUES"})
  void learnedPositionsBeatCountSketchOnUnseenProblems(Method method) {
    TrainingResult result = trainer(method).build().train(FAMILY);
    assertThat(Fixtures.medianContraction(result.sketch(), 0, FUTURE))
        .isLessThan(0.8 * result.validation().orElseThrow().countSketchContraction());
  }

  @ParameterizedTest
  @EnumSource
  void learnedValuesImproveOnTheirStart(Optimizer optimizer) {
    LearnedSketch start = learn(trainer(Method.VALUES).steps(0));
    LearnedSketch learned = learn(trainer(Method.VALUES).optimizer(optimizer).steps(200));
    assertThat(learned.positions(0)).isEqualTo(start.positions(0));
    assertThat(Fixtures.medianContraction(learned, 0, FUTURE))
        .isLessThan(0.8 * Fixtures.medianContraction(start, 0, FUTURE));
    assertThat(learned.diagnostics().get("training_loss")).hasSize(200);
  }

  @Test
  void heavyRowsGetBucketsOfTheirOwn() {
    LearnedSketch sketch = learn(trainer(Method.HEAVY));
    int[] positions = sketch.positions(0);
    assertThat(Arrays.copyOf(positions, 7)).containsExactlyInAnyOrder(0, 1, 2, 3, 4, 5, 6);
    assertThat(Arrays.stream(positions, 7, 120)).allMatch(bucket -> bucket >= 7);

    double[] expected = new double[120];
    for (DMatrixRMaj a : PAST.subList(0, 40)) {
      DMatrixRMaj u = Fixtures.preconditioned(a, a);
      double[] leverage = CommonOps_DDRM.sumRows(CommonOps_DDRM.elementMult(u, u, null), null).data;
      Arrays.setAll(expected, i -> expected[i] + (leverage[i] >= 5 * 4 / 120.0 ? 1 / 40.0 : 0));
    }
    assertThat(sketch.diagnostics().get("heavy_frequency"))
        .containsExactly(expected, within(1e-12));
  }

  @Test
  void pruningByNormFollowsHeavyRowsThatMove() {
    List<DMatrixRMaj> moving = new ArrayList<>();
    for (int t = 0; t < 60; t++) {
      int first = 4 * (t % 6);
      moving.addAll(Fixtures.matrices(1, 120, 4, i -> i >= first && i < first + 4 ? 50 : 1, t));
    }
    Family family = Fixtures.family(moving);
    TrainingResult byNorm = trainer(Method.HEAVY_BY_NORM).build().train(family);
    TrainingResult fixed = trainer(Method.HEAVY).build().train(family);
    assertThat(byNorm.sketch().candidates()).hasSize(36).contains(IntStream.range(0, 24).toArray());
    assertThat(byNorm.validation().orElseThrow().contraction())
        .isLessThan(0.5 * fixed.validation().orElseThrow().contraction());
  }

  @ParameterizedTest
  @EnumSource(names = {"PLACED", "CLUSTERED_VALUES", "AUTO"})
  void keptRowsAreStoredAndLeftOutOfTheBuckets(Method method) {
    TrainingResult result =
        trainer(method)
            .keptRows(SketchSize.perColumn(5))
            .refit(false)
            .validationShare(0.01)
            .build()
            .train(FAMILY);
    DMatrixRMaj last = PAST.get(49);
    assertThat(result.sketch().keptRows()).contains(SketchSize.rows(20));
    assertThat(result.validation().orElseThrow().contraction())
        .isCloseTo(
            Fixtures.contraction(last, Fixtures.sketchKeeping(result.sketch(), last, 20)),
            within(1e-9));
    assertThat(learn(trainer(Method.VALUES).init(result.sketch())).keptRows())
        .isEqualTo(result.sketch().keptRows());
  }

  @Test
  void keepingEveryRowLeavesNothingToLearn() {
    TrainingResult result =
        trainer(Method.AUTO).keptRows(SketchSize.rows(500)).build().train(FAMILY);
    assertThat(result.validation().orElseThrow().contraction()).isLessThan(1e-9);
    assertThat(result.notes()).singleElement().asString().contains("saves no work");
  }

  @Test
  void validationFiguresAreThoseOfTheLastProblems() {
    TrainingResult result = trainer(Method.PLACED_VALUES).build().train(FAMILY);
    Validation figures = result.validation().orElseThrow();
    assertThat(figures.problems()).isEqualTo(10);
    assertThat(figures.contraction())
        .isCloseTo(
            Fixtures.medianContraction(result.sketch(), 0, PAST.subList(40, 50)), within(1e-9));
    assertThat(result.sketch().metadata())
        .containsEntry("method", "placed+values")
        .containsEntry("d", "4")
        .containsEntry("device", "cpu")
        .containsEntry("training_problems", "40")
        .containsEntry("data_fingerprint", FAMILY.fingerprint())
        .containsEntry("validation_contraction", "" + figures.contraction())
        .containsKeys("seed", "optimizer", "learning_rate", "djl_version", "pytorch_version");
    assertThat(result.toString()).contains("24 x 120", "placed+values", "10 validation problems");
  }

  @Test
  void validationProblemsTeachNothing() {
    List<DMatrixRMaj> otherEnd = new ArrayList<>(PAST.subList(0, 40));
    otherEnd.addAll(FUTURE.subList(0, 10));
    LearnedSketch other =
        trainer(Method.HEAVY_VALUES).build().train(Fixtures.family(otherEnd)).sketch();
    assertThat(other.diagnostics().get("training_loss"))
        .isEqualTo(learn(trainer(Method.HEAVY_VALUES)).diagnostics().get("training_loss"));
  }

  @Test
  void theSeedDecidesAndEachRoundDiffers() {
    LearnedSketch first = learn(trainer(Method.PLACED_VALUES).rounds(2).seed(5));
    LearnedSketch again = learn(trainer(Method.PLACED_VALUES).rounds(2).seed(5));
    assertThat(again.values(1)).isEqualTo(first.values(1));
    assertThat(again.metadata()).isEqualTo(first.metadata());
    assertThat(first.positions(1)).isNotEqualTo(first.positions(0));
    assertThat(learn(trainer(Method.PLACED).seed(6)).positions(0)).isNotEqualTo(first.positions(0));
  }

  @Test
  void sparseMatricesStreamToTheSameSketch() {
    List<DMatrixRMaj> thin = Fixtures.matrices(10, 600, 3, row -> row % 20 == 0 ? 1 : 0, 1);
    Family sparse = Family.of(thin.stream().map(Fixtures::sparse).toList());
    assertThat(Workload.of(sparse, 18).dense()).isFalse();
    SketchTrainer trainer = trainer(Method.VALUES).optimizer(Optimizer.SGD).steps(20).build();
    assertThat(trainer.train(sparse).sketch().values(0))
        .containsExactly(trainer.train(Fixtures.family(thin)).sketch().values(0), within(1e-8));
  }

  @ParameterizedTest
  @EnumSource
  void degenerateProblemsDoNotPoisonTheValues(Precision precision) {
    List<DMatrixRMaj> mixed = new ArrayList<>(PAST);
    int[] positions = learn(trainer(Method.HEAVY)).positions(0);
    int[] crowded = IntStream.range(0, 120).filter(i -> positions[i] == positions[119]).toArray();
    DMatrixRMaj collapsing = new DMatrixRMaj(120, 4);
    collapsing.set(crowded[0], 0, 1);
    collapsing.set(crowded[1], 1, 1);
    mixed.addAll(0, List.of(new DMatrixRMaj(120, 4), collapsing));
    TrainingResult result =
        trainer(Method.HEAVY_VALUES).precision(precision).build().train(Fixtures.family(mixed));
    assertThat(result.notes()).anyMatch(n -> n.contains("rank")).anyMatch(n -> n.contains("zero"));
    assertThat(Fixtures.medianContraction(result.sketch(), 0, FUTURE))
        .isLessThan(
            1.3 * Fixtures.medianContraction(learn(trainer(Method.HEAVY_VALUES)), 0, FUTURE));
  }

  @ParameterizedTest
  @EnumSource
  void oneProblemOneColumnAndMoreBucketsThanRows(Method method) {
    TrainingResult result =
        trainer(method).build().train(Fixtures.family(Fixtures.skewed(1, 5, 1, 1)));
    assertThat(result.validation()).isEmpty();
    assertThat(result.sketch().sketchRows()).isEqualTo(6);
    assertThat(result.notes()).anyMatch(note -> note.contains("saves no work"));
  }

  @Test
  void fineTuningKeepsPositionsAndAdaptsValues() {
    LearnedSketch old = learn(trainer(Method.PLACED_VALUES).rounds(2));
    List<DMatrixRMaj> drifted = Fixtures.matrices(90, 120, 4, row -> 1.0 / (120 - row), 3);
    LearnedSketch tuned =
        trainer(Method.AUTO)
            .init(old)
            .build()
            .train(Fixtures.family(drifted.subList(0, 50)))
            .sketch();
    List<DMatrixRMaj> unseen = drifted.subList(50, 90);
    for (int round = 0; round < 2; round++) {
      assertThat(tuned.positions(round)).isEqualTo(old.positions(round));
      assertThat(Fixtures.medianContraction(tuned, round, unseen))
          .isLessThan(0.9 * Fixtures.medianContraction(old, round, unseen));
    }
  }

  @Test
  void aSettingWithoutEffectIsPointedOut() {
    assertThat(trainer(Method.PLACED).steps(5).heavyShare(0.5).build().train(FAMILY).notes())
        .hasSize(2)
        .allMatch(note -> note.contains("no effect"));
  }

  /** Without the limit these runs would take days. */
  @ParameterizedTest
  @EnumSource(names = {"AUTO", "HEAVY_VALUES"})
  void aTimeLimitEndsTheRunWithEveryRound(Method method) {
    for (Duration limit : List.of(Duration.ofNanos(1), Duration.ofMillis(300))) {
      TrainingResult result =
          trainer(method).steps(1_000_000_000).rounds(2).timeLimit(limit).build().train(FAMILY);

      assertThat(result.sketch().rounds()).isEqualTo(2);
      assertThat(Fixtures.medianContraction(result.sketch(), 1, FUTURE)).isLessThan(0.6);
    }
  }

  @Test
  void aUsersOwnLossIsTheObjective() {
    LearnedSketch start = learn(trainer(Method.VALUES).steps(0));
    LearnedSketch learned =
        learn(trainer(Method.VALUES).objective(ai.djl.training.loss.Loss.l2Loss()));

    assertThat(learned.metadata()).containsEntry("objective", "custom");
    assertThat(Fixtures.medianContraction(learned, 0, FUTURE))
        .isLessThan(0.9 * Fixtures.medianContraction(start, 0, FUTURE));
  }

  @Test
  void anInterruptStopsTraining() {
    SketchTrainer.Builder builder =
        trainer(Method.VALUES)
            .listener(
                progress -> progress.loss().ifPresent(l -> Thread.currentThread().interrupt()));
    assertThatThrownBy(() -> learn(builder)).isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
  }

  @Test
  void badSettingsAreRefusedByName() {
    LearnedSketch other = HeavyRows.countSketch(99, 24, Seeds.random(0, 0)).toSketch();
    LearnedSketch fitting = learn(trainer(Method.HEAVY));
    refused(b -> b.learningRate(Double.NaN), "learning rate");
    refused(b -> b.heavyShare(1), "heavy share");
    refused(b -> b.batchSize(0), "batch size");
    refused(b -> b.device("tpu"), "tpu");
    refused(b -> b.resume(true), "checkpoint");
    refused(b -> b.sketchRows(SketchSize.rows(3)), "3 rows", "4 columns");
    refused(b -> b.loss(Loss.LOGISTIC), "targets");
    refused(b -> b.method(Method.HEAVY_BY_NORM).keptRows(SketchSize.rows(3)), "heavy-by-norm");
    refused(b -> b.init(other), "99", "120");
    refused(b -> b.init(fitting).rounds(3), "rounds");
    refused(b -> b.init(fitting).method(Method.PLACED), "placed");
  }

  @Test
  void badDataIsRefusedWithItsPlace() {
    List<DMatrixRMaj> matrices = Fixtures.skewed(10, 30, 3, 1);
    matrices.get(9).set(4, 1, Double.NaN);
    SketchTrainer trainer = trainer(Method.HEAVY).build();
    assertThatThrownBy(() -> trainer.train(Fixtures.family(matrices)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("problem 10", "row 5", "column 2");
    assertThatThrownBy(() -> trainer.train(Fixtures.family(Fixtures.matrices(3, 30, 3, i -> 0, 1))))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("zero");
  }

  private static void refused(UnaryOperator<SketchTrainer.Builder> change, String... words) {
    assertThatThrownBy(() -> learn(change.apply(trainer(Method.VALUES))))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll(words);
  }
}
