package io.github.hessketch.training.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.github.hessketch.data.Family;
import io.github.hessketch.data.RowScales;
import io.github.hessketch.data.Synthetic;
import io.github.hessketch.inference.Loss;
import io.github.hessketch.inference.Problem;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.models.RandomSketch;
import io.github.hessketch.models.SketchSize;
import io.github.hessketch.training.evaluation.internal.measure.TestSet;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EvaluatorTest {
  private static final int ROWS = 120;
  private static final int COLUMNS = 4;

  /** Rows 0 to 7 have buckets of their own; the others share the remaining 16. */
  private static final LearnedSketch SKETCH =
      LearnedSketch.of(
          24,
          new int[][] {IntStream.range(0, ROWS).map(i -> i < 8 ? i : 8 + i % 16).toArray()},
          new double[][] {IntStream.range(0, ROWS).mapToDouble(i -> 1).toArray()});

  private static final Evaluation SUITED = quick().build().evaluate(SKETCH, heavyIn(0, 1, 8));

  @TempDir Path folder;

  private static Evaluator.Builder quick() {
    return Evaluator.builder().trials(3);
  }

  /**
   * Ten problems in which so many rows, from {@code first} at this stride, are 100 times larger.
   */
  private static Family heavyIn(int first, int stride, int count) {
    Random random = new Random(1);
    return Family.of(
        IntStream.range(0, 10)
            .mapToObj(
                problem -> {
                  double[][] a = new double[ROWS][COLUMNS];
                  Arrays.stream(a).forEach(row -> Arrays.setAll(row, j -> random.nextGaussian()));
                  for (int i = 0; i < count; i++) {
                    Arrays.setAll(a[first + i * stride], j -> 100 * random.nextGaussian());
                  }
                  return LocalMatrix.of(a);
                })
            .toList());
  }

  @Test
  void aSketchThatKnowsTheHeavyRowsBeatsEveryRandomOne() {
    assertThat(SUITED.scores())
        .extracting(Score::method)
        .containsExactly(
            "learned", "gaussian", "countsketch", "sjlt", "best-random", "auto", "direct");
    Score learned = SUITED.score("learned");
    for (Score random : List.of(SUITED.score("gaussian"), SUITED.score("sjlt"))) {
      assertThat(learned.rate().highest()).isLessThan(random.rate().lowest() / 10);
      assertThat(learned.contraction().highest()).isLessThan(random.contraction().lowest() / 10);
      assertThat(random.contraction().lowest()).isLessThan(random.contraction().highest());
    }
    assertThat(SUITED.scores()).allSatisfy(score -> assertThat(score.unconverged()).isZero());
    assertThat(SUITED.verdict().kind()).isNotEqualTo(Verdict.Kind.DOES_NOT_PAY);
    assertThat(SUITED.notes()).anyMatch(note -> note.contains("synthetic"));
  }

  @Test
  void aSketchThatFoldsTheHeavyRowsTogetherDoesNotPay() {
    Evaluation drifted = quick().build().evaluate(SKETCH, heavyIn(8, 16, 4));
    assertThat(drifted.verdict().kind()).isEqualTo(Verdict.Kind.DOES_NOT_PAY);
    assertThat(drifted.score("learned").rate().median()).isGreaterThan(1);
    assertThat(drifted.toString()).contains("does not pay");
  }

  @Test
  void theTrainingFamilyIsCutToItsHeldOutProblems() {
    Family family = heavyIn(0, 1, 8);
    LearnedSketch trained =
        SKETCH.withMetadata(
            Map.of("data_fingerprint", family.fingerprint(), "validation_share", "0.3"));
    assertThat(
            TestSet.of(trained, List.of(), family, 0, Loss.SQUARED, 0).family().matrix(0).column(0))
        .containsExactly(family.matrix(7).column(0));
    Family targeted = family.withTargets(i -> new DMatrixRMaj(ROWS, 1));
    assertThat(TestSet.of(trained, List.of(), targeted, 0, Loss.SQUARED, 0).family().size())
        .isEqualTo(3);
    LearnedSketch onAll = trained.withMetadata(Map.of("validation_share", "0.0"));
    assertThat(TestSet.of(onAll, List.of(), family, 0, Loss.SQUARED, 0).seen()).isTrue();
    LearnedSketch refitted = trained.withMetadata(Map.of("refitted_with_validation", "true"));
    assertThat(TestSet.of(refitted, List.of(), family, 0, Loss.SQUARED, 0).notes().get(0))
        .contains("refitted");
    assertThat(quick().build().evaluate(refitted, family).verdict().kind())
        .isEqualTo(Verdict.Kind.INCONCLUSIVE);
  }

  @Test
  void worksOnSparseLogisticProblemsWithChosenBaselines() {
    Family sparse = Synthetic.sparseFamily(3, ROWS, COLUMNS, 0.5, RowScales.UNIFORM, 1);
    Evaluation evaluation =
        quick()
            .loss(Loss.LOGISTIC)
            .model(problem -> problem.withRidge(1))
            .baselines(List.of(RandomSketch.leverage()))
            .build()
            .evaluate(SKETCH, Family.of(3, ROWS, COLUMNS, sparse::matrix));
    assertThat(evaluation.scores()).hasSize(5).allMatch(score -> score.unconverged() == 0);
    assertThat(evaluation.score("leverage").rate().median()).isBetween(0.0, 1.0);
    assertThat(evaluation.errorByIteration().title()).contains("Newton");
  }

  @Test
  void jsonHasTheFiguresAndNullForWhatIsUndefined() {
    JsonObject json = JsonParser.parseString(SUITED.toJson()).getAsJsonObject();
    JsonObject learned = json.getAsJsonArray("methods").get(0).getAsJsonObject();
    JsonObject direct = json.getAsJsonArray("methods").get(6).getAsJsonObject();
    assertThat(learned.getAsJsonObject("rate").get("median").getAsDouble())
        .isCloseTo(SUITED.score("learned").rate().median(), within(0.0));
    assertThat(direct.getAsJsonObject("rate").get("median").isJsonNull()).isTrue();
  }

  @Test
  void theReportIsSelfContainedAndKeepsTextAsText() throws IOException {
    LearnedSketch annotated =
        SKETCH
            .withMetadata(Map.of("<b>", "<script>alert(1)</script>"))
            .withDiagnostic("training_loss", new double[] {3, 2, Double.NaN, 0, 1})
            .withDiagnostic("heavy_frequency", new double[5000]);
    Path file = folder.resolve("report.html");
    quick().problems(2).build().evaluate(annotated, heavyIn(0, 1, 8)).writeReport(file);
    String page = Files.readString(file);
    assertThat(page).contains("&lt;script&gt;").doesNotContain("<script", "<b>", "href=", "://");
    assertThat(page.split("src=\"data:image/png;base64,", -1)).hasSize(4 + 1);
  }

  @Test
  void aPlotIsAnImageWithItsSeriesDrawn() throws IOException {
    Path file = folder.resolve("plot.png");
    SUITED.errorByTime().save(file);
    assertThat(ImageIO.read(file.toFile()).getWidth()).isEqualTo(1440);
    BufferedImage image = SUITED.errorByIteration().image();
    int[] aboveTheLegend = image.getRGB(0, 0, 720, 380, null, 0, 720);
    assertThat(Arrays.stream(aboveTheLegend).distinct().toArray()).contains(0xFF0072B2, 0xFFE69F00);
  }

  @Test
  void aBadEntryIsFoundInItsMatrixAndNotInTheSyntheticTargets() {
    LocalMatrix good = heavyIn(0, 1, 8).matrix(0);
    DMatrixRMaj bad = good.toEjml();
    bad.set(3, 2, Double.NaN);
    Family family = Family.of(List.of(LocalMatrix.of(bad), good));
    assertThatThrownBy(() -> quick().build().evaluate(SKETCH, family))
        .hasMessageContainingAll("problem 1 of the 2", "row 4, column 3");
  }

  @Test
  void hugeEntriesAreEvaluatedOrBlamedOnA() {
    DMatrixRMaj a = heavyIn(0, 1, 8).matrix(0).toEjml();
    CommonOps_DDRM.scale(1e170, a);
    Evaluation evaluation = quick().build().evaluate(SKETCH, Family.of(List.of(LocalMatrix.of(a))));
    assertThat(evaluation.score("learned").contraction().median()).isLessThan(0.01);
    Arrays.setAll(a.data, k -> ((k / COLUMNS) >> (k % COLUMNS)) % 2 == 0 ? 1.7e308 : -1.7e308);
    assertThatThrownBy(
            () -> quick().build().evaluate(SKETCH, Family.of(List.of(LocalMatrix.of(a)))))
        .hasMessageContaining("A's entries are so large");
  }

  @Test
  void theErrorCountsTheIntercept() {
    LocalMatrix a = heavyIn(0, 1, 8).matrix(0);
    Family family =
        Family.of(List.of(a))
            .withTargets(
                i -> DMatrixRMaj.wrap(ROWS, 1, new Random(2).doubles(ROWS, 5, 6).toArray()));
    Evaluation evaluation = quick().model(Problem::withIntercept).build().evaluate(SKETCH, family);
    double[] errors = evaluation.chartByTime().series().get(0).y();
    assertThat(errors[errors.length - 1]).isLessThan(1e-10);
  }

  @Test
  void randomSketchesGetAsManyRowsAsTheBucketsAndTheKeptOnes() {
    LearnedSketch keeping = SKETCH.withKeptRows(SketchSize.perColumn(2));
    Evaluation evaluation = quick().problems(1).build().evaluate(keeping, heavyIn(8, 16, 4));
    assertThat(evaluation.toString()).contains("sketches of 32 rows");
    assertThat(evaluation.score("learned").contraction().median()).isLessThan(0.2);
  }

  @Test
  void theHeavyRowsOfATallMatrixAreRankedAndDoNotFillThePlot() {
    double[] shares = new Random(1).doubles(100_000).map(u -> u < 0.01 ? 1 : 0).toArray();
    BufferedImage image = Plot.heavyRows(SKETCH.withDiagnostic("heavy_frequency", shares)).image();
    assertThat(image.getRGB(200, 200)).isNotEqualTo(0xFFFFFFFF);
    assertThat(image.getRGB(600, 200, 20, 20, null, 0, 20)).contains(0xFFFFFFFF);
  }

  @Test
  void refusesWhatItCannotDo() {
    Family other = Synthetic.denseFamily(2, 50, COLUMNS, RowScales.UNIFORM, 1);
    assertThatThrownBy(() -> quick().build().evaluate(SKETCH, other))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("120", "50");
    assertThatThrownBy(() -> quick().iterations(1)).hasMessageContaining("at least 2");
    assertThatThrownBy(() -> Plot.trainingCurve(SKETCH)).hasMessageContaining("no training curve");
    assertThatThrownBy(() -> SUITED.errorByTime().save(folder.resolve("no/plot.png")))
        .isInstanceOf(InvalidInputException.class);
  }
}
