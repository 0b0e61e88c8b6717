package io.github.hessketch.training.internal.values;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.djl.ndarray.NDArray;
import ai.djl.pytorch.jni.JniUtils;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.training.Fixtures;
import io.github.hessketch.training.Method;
import io.github.hessketch.training.Optimizer;
import io.github.hessketch.training.Precision;
import io.github.hessketch.training.internal.DescentState;
import io.github.hessketch.training.internal.DraftSketch;
import io.github.hessketch.training.internal.Recipe;
import io.github.hessketch.training.internal.SketchObjective;
import io.github.hessketch.training.internal.corpus.Corpus;
import io.github.hessketch.training.internal.corpus.CorpusBuilder;
import io.github.hessketch.training.internal.torch.Tape;
import io.github.hessketch.training.internal.torch.Tensors;
import io.github.hessketch.training.internal.torch.Torch;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.SingularOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The engine's loss and gradient against EJML and finite differences, on every path. */
class GradientTest {
  private static final int N = 40;
  private static final int D = 4;

  enum Path {
    HELD(3),
    MIXED(2),
    STREAMED(0),
    SPARSE(0);

    final int held;

    Path(int held) {
      this.held = held;
    }

    LocalMatrix store(DMatrixRMaj a) {
      return this == SPARSE ? Fixtures.sparse(a) : LocalMatrix.of(a);
    }

    Corpus corpus(List<DMatrixRMaj> matrices, double ridge) {
      return Fixtures.corpus(matrices.stream().map(this::store).toList(), ridge);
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
    check(
        path, path.corpus(matrices, 0), SketchObjective.EMBEDDING, s -> mean(a -> paperLoss(s, a)));
  }

  @ParameterizedTest
  @EnumSource
  void spectrumLoss(Path path) {
    check(
        path,
        path.corpus(matrices, 0),
        SketchObjective.SPECTRUM,
        s -> mean(a -> spectrumLoss(s, a)));
  }

  @ParameterizedTest
  @EnumSource
  void momentsLoss(Path path) {
    check(
        path, path.corpus(matrices, 0), SketchObjective.MOMENTS, s -> mean(a -> momentsLoss(s, a)));
  }

  @ParameterizedTest
  @EnumSource
  void aUsersLossComparesTheSketchedHessianWithTheIdentity(Path path) {
    check(
        path,
        path.corpus(matrices, 0),
        SketchObjective.CUSTOM,
        s ->
            mean(
                a ->
                    Arrays.stream(eigenvalues(s, a)).map(e -> (e - 1) * (e - 1)).sum()
                        / (2 * D * D)));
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
    check(path, path.corpus(padded, 0), SketchObjective.EMBEDDING, s -> mean(a -> paperLoss(s, a)));
  }

  @ParameterizedTest
  @EnumSource
  void ridgeIsNotSketched(Path path) {
    DMatrixRMaj root = CommonOps_DDRM.diag(5, 5, 5, 5);
    check(
        path,
        path.corpus(matrices, 25),
        SketchObjective.EMBEDDING,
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
    Corpus corpus = Fixtures.emptyCorpus(N, D);
    for (DMatrixRMaj a : matrices) {
      DMatrixRMaj shrunk = a.copy();
      Arrays.setAll(shrunk.data, k -> a.data[k] / Math.sqrt(1 + k / D));
      LocalMatrix stored = path == Path.SPARSE ? Fixtures.sparse(shrunk) : LocalMatrix.of(shrunk);
      double[] weights = IntStream.rangeClosed(1, N).asDoubleStream().toArray();
      corpus.add(() -> CorpusBuilder.weighted(stored, weights), 0, 0, random);
    }
    check(path, corpus, SketchObjective.EMBEDDING, s -> mean(a -> paperLoss(s, a)));
  }

  /** The family counts as large, so its rows are reordered and on x86 it uses oneDNN. */
  @ParameterizedTest
  @EnumSource
  void singlePrecisionAgrees(SketchObjective objective) {
    Corpus corpus = Path.MIXED.corpus(matrices, 1);
    double[] exact = evaluate(Path.MIXED, corpus, objective, Precision.FLOAT64);
    assertThat(evaluate(Path.MIXED, corpus, objective, Precision.FLOAT32))
        .containsExactly(exact, within(1e-3))
        .isNotEqualTo(exact);
  }

  @ParameterizedTest
  @EnumSource
  void keptRowsAreNotSketched(Path path) {
    Corpus corpus = Fixtures.emptyCorpus(N, D);
    for (DMatrixRMaj a : matrices) {
      LocalMatrix stored = path == Path.SPARSE ? Fixtures.sparse(a) : LocalMatrix.of(a);
      corpus.add(stored::source, 0, 5, random);
    }
    check(
        path,
        corpus,
        SketchObjective.EMBEDDING,
        s -> mean(a -> Fixtures.paperLoss(a, Fixtures.sketchKeeping(s, a, 5))));
  }

  /** Float32 cannot tell the first two columns apart, or cannot hold the entries. */
  @ParameterizedTest
  @CsvSource({"1e-8, 1", "1, 1e60", "1, 1e-60"})
  void singlePrecisionServesMatricesThatItCouldNotWhiten(double gap, double scale) {
    List<DMatrixRMaj> hard = matrices.stream().map(DMatrixRMaj::copy).toList();
    for (DMatrixRMaj a : hard) {
      IntStream.range(0, N).forEach(i -> a.set(i, 0, a.get(i, 1) + gap * a.get(i, 0)));
      CommonOps_DDRM.scale(scale, a);
    }

    assertThat(
            evaluate(
                Path.HELD, Path.HELD.corpus(hard, 0), SketchObjective.MOMENTS, Precision.FLOAT32))
        .containsExactly(
            evaluate(
                Path.HELD,
                Path.HELD.corpus(matrices, 0),
                SketchObjective.MOMENTS,
                Precision.FLOAT64),
            within(1e-3));
  }

  /** PyTorch's profiler records what was really called. */
  @Test
  void theEngineItselfRunsQrAndSvd(@TempDir java.nio.file.Path folder) throws IOException {
    Corpus corpus = Path.HELD.corpus(matrices, 0);
    assertThat(
            operations(
                folder,
                () -> evaluate(Path.HELD, corpus, SketchObjective.EMBEDDING, Precision.FLOAT64)))
        .contains("aten::linalg_qr");
    assertThat(
            operations(
                folder,
                () -> evaluate(Path.HELD, corpus, SketchObjective.SPECTRUM, Precision.FLOAT64)))
        .contains("aten::_linalg_svd");
  }

  private static String operations(java.nio.file.Path folder, Runnable work) throws IOException {
    Torch.engine();
    JniUtils.startProfile(false, false, false);
    try {
      work.run();
    } finally {
      JniUtils.stopProfile(folder.resolve("profile.json").toString());
    }
    return Files.readString(folder.resolve("profile.json"));
  }

  /** What a GPU runs, here on the CPU: a ridge, kept rows, and a matrix without full rank. */
  @ParameterizedTest
  @CsvSource({"0, 0, false", "9, 0, false", "9, 5, false", "0, 5, true"})
  void basesByQrAndScoresBySvdAgreeWithEjml(double ridge, int kept, boolean dependent) {
    DMatrixRMaj a = matrices.get(0);
    DMatrixRMaj given = dependent ? CommonOps_DDRM.concatColumnsMulti(a, a) : a;
    Corpus corpus = Fixtures.emptyCorpus(N, given.numCols);
    corpus.add(LocalMatrix.of(given)::source, ridge, kept, random);
    DMatrixRMaj root = CommonOps_DDRM.identity(D);
    CommonOps_DDRM.scale(Math.sqrt(ridge), root);
    DMatrixRMaj sketched =
        kept == 0
            ? Fixtures.sketch(round.toSketch(), 0, a)
            : Fixtures.sketchKeeping(round.toSketch(), a, kept);
    double expected =
        Fixtures.contraction(
            CommonOps_DDRM.concatRowsMulti(a, root),
            CommonOps_DDRM.concatRowsMulti(sketched, root));

    try (Bases bases = Fixtures.bases(corpus, 0, Precision.FLOAT64, true)) {
      assertThat(bases.qualitiesOnDevice(round, corpus.thinned(1)).get(0).contraction())
          .isCloseTo(expected, within(1e-6));
      bases.add(corpus.get(0), true);
      assertThat(bases.qualitiesOnDevice(round, corpus.thinned(1)).get(0).contraction())
          .isCloseTo(expected, within(1e-6));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {Double.NaN, Double.POSITIVE_INFINITY, 50, 0.01})
  void aLongGradientIsClippedAndABrokenOneLeftOut(double slope) {
    Recipe sgd = new Recipe(Method.VALUES, 14, 0, Optimizer.SGD, 0.5, new Recipe.Length(1, 9, 9));
    DescentState descent = new DescentState(round, sgd, SketchObjective.EMBEDDING, 1);
    Corpus corpus = Path.HELD.corpus(matrices, 0);
    try (Bases bases = Fixtures.bases(corpus, 0, Precision.FLOAT64, true);
        Pipeline pipeline = new Pipeline(corpus, descent, bases, null)) {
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

  private void check(
      Path path, Corpus corpus, SketchObjective objective, ToDoubleFunction<LearnedSketch> oracle) {
    double[] found = evaluate(path, corpus, objective, Precision.FLOAT64);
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
  private double[] evaluate(
      Path path, Corpus corpus, SketchObjective objective, Precision precision) {
    try (Bases bases =
            Fixtures.bases(corpus, path.held, precision, precision == Precision.FLOAT64);
        Pipeline pipeline =
            new Pipeline(
                corpus,
                Fixtures.descent(round, objective, 10),
                arranged(bases),
                objective == SketchObjective.CUSTOM ? ai.djl.training.loss.Loss.l2Loss() : null);
        Batches.Draw batch =
            new Batches.Draw(
                corpus.thinned(3),
                bases.tensors.upload(pipeline.trainer.getManager().newSubManager(), signs, N))) {
      Tensors tensors = bases.tensors;
      double[] loss = tensors.download(pipeline.batches.backward(batch));
      double[] gradient = tensors.download(pipeline.trainer.parameters().getGradient());
      return DoubleStream.concat(Arrays.stream(gradient), Arrays.stream(loss)).toArray();
    }
  }

  private Bases arranged(Bases bases) {
    bases.arrangeFor(round);
    return bases;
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

  private static double[] eigenvalues(LearnedSketch sketch, DMatrixRMaj a) {
    DMatrixRMaj ar = Fixtures.preconditioned(a, Fixtures.sketch(sketch, 0, a));
    return Arrays.stream(SingularOps_DDRM.singularValues(ar)).map(s -> 1 / (s * s)).toArray();
  }

  private static double momentsLoss(LearnedSketch sketch, DMatrixRMaj a) {
    double[] values = eigenvalues(sketch, a);
    double centre = 0.1 + 0.9 * Arrays.stream(values).sum() / D;
    return Math.pow(Arrays.stream(values).map(value -> Math.pow(value - centre, 4)).sum(), 0.25);
  }

  private static double spectrumLoss(LearnedSketch sketch, DMatrixRMaj a) {
    double[] logs = Arrays.stream(eigenvalues(sketch, a)).map(Math::log).toArray();
    double shift = 0.8 * Arrays.stream(logs).sum() / D;
    return Math.sqrt(Arrays.stream(logs).map(log -> (log - shift) * (log - shift)).sum());
  }
}
