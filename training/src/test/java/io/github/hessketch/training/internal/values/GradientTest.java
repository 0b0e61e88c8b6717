package io.github.hessketch.training.internal.values;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.djl.ndarray.NDArray;
import ai.djl.training.dataset.Batch;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.training.Fixtures;
import io.github.hessketch.training.Method;
import io.github.hessketch.training.Optimizer;
import io.github.hessketch.training.Precision;
import io.github.hessketch.training.internal.DescentState;
import io.github.hessketch.training.internal.DraftSketch;
import io.github.hessketch.training.internal.Recipe;
import io.github.hessketch.training.internal.ValueModel;
import io.github.hessketch.training.internal.corpus.Corpus;
import io.github.hessketch.training.internal.corpus.CorpusBuilder;
import io.github.hessketch.training.internal.torch.Tape;
import io.github.hessketch.training.internal.torch.Tensors;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.SingularOps_DDRM;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The engine's loss and gradient against EJML and finite differences, on every path. */
class GradientTest {
  private static final int N = 40;
  private static final int D = 4;

  enum Path {
    RESIDENT,
    STREAMED,
    SPARSE;

    Corpus corpus(List<DMatrixRMaj> matrices, double ridge) {
      return Fixtures.corpus(
          matrices.stream()
              .map(a -> this == SPARSE ? Fixtures.sparse(a) : LocalMatrix.of(a))
              .toList(),
          ridge,
          this == RESIDENT);
    }
  }

  private final SplittableRandom random = new SplittableRandom(3);
  private final List<DMatrixRMaj> matrices = Fixtures.matrices(3, N, D, row -> 1 + row % 3, 1);
  private final double[] signs =
      IntStream.range(0, N).mapToDouble(i -> i % 7 == 0 ? -1 : 1).toArray();

  /** The last of the 14 buckets stays empty. */
  private final DraftSketch round =
      new DraftSketch(14, random.ints(N, 0, 13).toArray(), random.doubles(N, -1.5, 1.5).toArray());

  GradientTest() {
    matrices.forEach(a -> IntStream.range(0, 50).forEach(k -> a.data[random.nextInt(N * D)] = 0));
  }

  @ParameterizedTest
  @EnumSource
  void paperLoss(Path path) {
    check(path.corpus(matrices, 0), Method.VALUES, s -> mean(a -> paperLoss(s, a)));
  }

  @ParameterizedTest
  @EnumSource
  void spectrumLoss(Path path) {
    check(path.corpus(matrices, 0), Method.PLACED_VALUES, s -> mean(a -> spectrumLoss(s, a)));
  }

  @ParameterizedTest
  @EnumSource
  void dependentAndZeroColumnsChangeNothing(Path path) {
    List<DMatrixRMaj> padded =
        matrices.stream()
            .map(
                a ->
                    CommonOps_DDRM.concatColumnsMulti(
                        new DMatrixRMaj(N, 1), a, CommonOps_DDRM.extractColumn(a, 1, null)))
            .toList();
    check(path.corpus(padded, 0), Method.VALUES, s -> mean(a -> paperLoss(s, a)));
  }

  @ParameterizedTest
  @EnumSource
  void ridgeIsNotSketched(Path path) {
    DMatrixRMaj root = CommonOps_DDRM.diag(5, 5, 5, 5);
    check(
        path.corpus(matrices, 25),
        Method.VALUES,
        s ->
            mean(
                a ->
                    Fixtures.paperLoss(
                        CommonOps_DDRM.concatRowsMulti(a, root),
                        CommonOps_DDRM.concatRowsMulti(Fixtures.sketch(s, 0, a), root))));
  }

  @ParameterizedTest
  @EnumSource
  void weightsScaleRowsByTheirRoots(Path path) {
    Corpus corpus = Fixtures.emptyCorpus(N, D, path == Path.RESIDENT);
    for (DMatrixRMaj a : matrices) {
      DMatrixRMaj shrunk = a.copy();
      Arrays.setAll(shrunk.data, k -> a.data[k] / Math.sqrt(1 + k / D));
      LocalMatrix stored = path == Path.SPARSE ? Fixtures.sparse(shrunk) : LocalMatrix.of(shrunk);
      double[] weights = IntStream.rangeClosed(1, N).asDoubleStream().toArray();
      corpus.add(() -> CorpusBuilder.weighted(stored, weights), 0, 0, random);
    }
    check(corpus, Method.VALUES, s -> mean(a -> paperLoss(s, a)));
  }

  @ParameterizedTest
  @EnumSource
  void singlePrecisionAgrees(Path path) {
    Corpus corpus = path.corpus(matrices, 0);
    assertThat(evaluate(corpus, Method.VALUES, Precision.FLOAT32))
        .containsExactly(evaluate(corpus, Method.VALUES, Precision.FLOAT64), within(1e-3))
        .isNotEqualTo(evaluate(corpus, Method.VALUES, Precision.FLOAT64));
  }

  @ParameterizedTest
  @EnumSource
  void keptRowsAreNotSketched(Path path) {
    Corpus corpus = Fixtures.emptyCorpus(N, D, path == Path.RESIDENT);
    for (DMatrixRMaj a : matrices) {
      LocalMatrix stored = path == Path.SPARSE ? Fixtures.sparse(a) : LocalMatrix.of(a);
      corpus.add(stored::source, 0, 5, random);
    }
    check(
        corpus,
        Method.VALUES,
        s -> mean(a -> Fixtures.paperLoss(a, Fixtures.sketchKeeping(s, a, 5))));
  }

  @ParameterizedTest
  @EnumSource
  void aSharedFactorSumsItsRowsGradients(Path path) {
    Corpus corpus = path.corpus(matrices, 0);
    ValueModel shared = ValueModel.shared(round.values, corpus.rowWeights());
    double[] byValue = evaluate(corpus, Method.VALUES, Precision.FLOAT64);
    double[] found = evaluate(corpus, shared, Method.VALUES, Precision.FLOAT64);
    double[] expected = new double[found.length];
    IntStream.range(0, N).forEach(i -> expected[shared.groups[i]] += round.values[i] * byValue[i]);
    expected[found.length - 1] = byValue[N];
    assertThat(found).hasSize(9).containsExactly(expected, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(doubles = {Double.NaN, Double.POSITIVE_INFINITY, 50, 0.01})
  void aLongGradientIsClippedAndABrokenOneLeftOut(double slope) {
    Recipe sgd =
        new Recipe(Method.VALUES, 0, Optimizer.SGD, 0.5, false, new Recipe.Length(1, 9, 9));
    DescentState descent = new DescentState(round, ValueModel.free(round.values), sgd, 1);
    try (Pipeline pipeline =
        new Pipeline(
            Path.RESIDENT.corpus(matrices, 0), descent, "cpu", new Tensors(Precision.FLOAT64))) {
      NDArray loss;
      try (Tape tape = new Tape()) {
        loss = pipeline.trainer.parameters().mul(slope).sum();
        tape.backward(loss);
      }
      pipeline.trainer.step(loss);
      pipeline.readBack();
    }
    double move = Double.isFinite(slope) ? 0.5 * Math.min(slope, 1 / Math.sqrt(N)) : 0;
    assertThat(descent.parameters)
        .containsExactly(Arrays.stream(round.values).map(v -> v - move).toArray(), within(1e-12));
    assertThat(descent.skipped(1)).isEqualTo(Double.isFinite(slope) ? 0 : 1);
  }

  private void check(Corpus corpus, Method method, ToDoubleFunction<LearnedSketch> oracle) {
    double[] found = evaluate(corpus, method, Precision.FLOAT64);
    assertThat(found[N]).isCloseTo(oracle.applyAsDouble(shifted(0, 0)), within(1e-5));
    for (int i = 0; i < N; i++) {
      double rise =
          oracle.applyAsDouble(shifted(i, 1e-6)) - oracle.applyAsDouble(shifted(i, -1e-6));
      assertThat(found[i])
          .as("row %d", i)
          .isCloseTo(rise / 2e-6, within(1e-5 + 1e-5 * Math.abs(found[i])));
    }
  }

  /** Returns the gradient, followed by the loss. */
  private double[] evaluate(Corpus corpus, Method method, Precision precision) {
    return evaluate(corpus, ValueModel.free(round.values), method, precision);
  }

  private double[] evaluate(Corpus corpus, ValueModel model, Method method, Precision precision) {
    Tensors tensors = new Tensors(precision);
    try (Pipeline pipeline =
            new Pipeline(corpus, Fixtures.descent(round, model, method, 10), "cpu", tensors);
        Batch batch =
            pipeline.batches.load(
                List.of(2, 0, 1),
                tensors.upload(pipeline.trainer.getManager().newSubManager(), signs, N))) {
      double[] loss = tensors.download(pipeline.batches.backward(pipeline.trainer, batch));
      double[] gradient = tensors.download(pipeline.trainer.parameters().getGradient());
      return DoubleStream.concat(Arrays.stream(gradient), Arrays.stream(loss)).toArray();
    }
  }

  private LearnedSketch shifted(int row, double change) {
    double[] values = new double[N];
    Arrays.setAll(values, i -> signs[i] * (round.values[i] + (i == row ? change : 0)));
    return round.withValues(values).toSketch();
  }

  private double mean(ToDoubleFunction<DMatrixRMaj> loss) {
    return matrices.stream().mapToDouble(loss).average().orElseThrow();
  }

  private static double paperLoss(LearnedSketch sketch, DMatrixRMaj a) {
    return Fixtures.paperLoss(a, Fixtures.sketch(sketch, 0, a));
  }

  private static double spectrumLoss(LearnedSketch sketch, DMatrixRMaj a) {
    DMatrixRMaj ar = Fixtures.preconditioned(a, Fixtures.sketch(sketch, 0, a));
    double[] logs =
        Arrays.stream(SingularOps_DDRM.singularValues(ar)).map(s -> -2 * Math.log(s)).toArray();
    double shift = 0.8 * Arrays.stream(logs).sum() / D;
    return Math.sqrt(Arrays.stream(logs).map(log -> (log - shift) * (log - shift)).sum());
  }
}
