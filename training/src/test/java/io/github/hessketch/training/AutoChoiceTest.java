package io.github.hessketch.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.github.hessketch.data.Family;
import io.github.hessketch.data.Synthetic;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.models.SketchSize;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AutoChoiceTest {
  private static SketchTrainer.Builder auto() {
    return SketchTrainer.builder().sketchRows(SketchSize.perColumn(6)).steps(50).device("cpu");
  }

  private static JsonObject candidates(TrainingResult result) {
    return JsonParser.parseString(result.sketch().metadata().get("auto_candidates"))
        .getAsJsonObject();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.5, 1.5})
  void theSavedSketchIsNoWorseThanEitherBaseline(double skew) {
    List<DMatrixRMaj> past = Fixtures.matrices(50, 150, 4, row -> Math.pow(row + 1, -skew), 1);
    TrainingResult result = auto().build().train(Fixtures.family(past));
    JsonObject tried = candidates(result);
    assertThat(Fixtures.medianContraction(result.sketch(), 0, past.subList(40, 50)) - 1e-9)
        .isLessThanOrEqualTo(result.validation().orElseThrow().contraction())
        .isLessThanOrEqualTo(tried.get("countsketch").getAsDouble())
        .isLessThanOrEqualTo(tried.get("heavy+values 30%, sgd 0.1").getAsDouble());
    assertThat(result.sketch().metadata())
        .containsEntry("method", "auto")
        .containsEntry("chosen_method", result.method().toString());
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void noiseHasNothingToLearn(long seed) {
    Family noise = Fixtures.family(Fixtures.matrices(60, 300, 4, row -> 1, seed));
    TrainingResult result = auto().seed(seed).build().train(noise);
    assertThat(result.notes()).anyMatch(note -> note.contains("nothing to learn"));
    assertThat(result.sketch().metadata()).containsEntry("beats_countsketch", "false");
  }

  @Test
  void givenSettingsHoldForAllButThePapersRecipe() {
    Family family = Fixtures.family(Fixtures.skewed(60, 150, 4, 1));
    TrainingResult result =
        auto().heavyShare(0.4).learningRate(0.05).rounds(2).build().train(family);
    assertThat(candidates(result).keySet())
        .filteredOn(name -> !name.equals("clustered+values, adam 0.05"))
        .containsExactlyInAnyOrder(
            "countsketch",
            "heavy+values 30%, sgd 0.1",
            "heavy 40%",
            "placed",
            "clustered",
            "placed+values, adam 0.05",
            "heavy+values 40%, adam 0.05",
            "values, adam 0.05");
    assertThat(result.notes()).isEmpty();
    assertThat(result.sketch().rounds()).isEqualTo(2);
  }

  @Test
  void withoutARefitTheValidationProblemsStayUnseen() {
    List<DMatrixRMaj> past = Fixtures.skewed(25, 150, 4, 1);
    TrainingResult held = auto().refit(false).build().train(Fixtures.family(past));
    TrainingResult refitted = auto().build().train(Fixtures.family(past));
    double unseen = held.validation().orElseThrow().contraction();
    assertThat(Fixtures.medianContraction(held.sketch(), 0, past.subList(20, 25)))
        .isCloseTo(unseen, within(1e-9));
    assertThat(Fixtures.medianContraction(refitted.sketch(), 0, past.subList(20, 25)))
        .isLessThan(unseen);
    assertThat(refitted.validation()).isEqualTo(held.validation());
    assertThat(refitted.sketch().metadata()).containsEntry("refitted_with_validation", "true");
  }

  @Test
  void withoutValidationItSaysWhatItUsed() {
    TrainingResult result =
        auto().validationShare(0).build().train(Fixtures.family(Fixtures.skewed(9, 60, 3, 1)));
    Map<String, String> metadata = result.sketch().metadata();
    assertThat(metadata).containsEntry("training_problems", "9").containsEntry("stop_step", "50");
    assertThat(result.notes()).singleElement().asString().contains("placed+values");
  }

  @Test
  void losingDescentsAreCutShort() {
    Map<String, Integer> steps = new HashMap<>();
    auto()
        .steps(500)
        .refit(false)
        .listener(
            progress ->
                progress.loss().ifPresent(loss -> steps.put(progress.stage(), progress.done())))
        .build()
        .train(Fixtures.family(Fixtures.skewed(40, 150, 4, 1)));
    assertThat(steps.get("trying heavy+values 30%, sgd 0.1")).isLessThan(250);
  }

  @Test
  void rowsThatStayAlikeAreClustered() {
    List<DMatrixRMaj> features = Fixtures.features(5, 1500, 10);
    Family past = Fixtures.family(features.subList(0, 4));
    TrainingResult result = auto().build().train(past);
    LearnedSketch placed = auto().method(Method.PLACED).build().train(past).sketch();
    assertThat(result.method()).isIn(Method.CLUSTERED, Method.CLUSTERED_VALUES);

    assertThat(Fixtures.contraction(result.sketch(), 0, features.get(4)))
        .isLessThan(0.85 * Fixtures.contraction(placed, 0, features.get(4)));
  }

  @Test
  void aLargeFamilyDescendsInSinglePrecisionAndGainsOnItsBuckets() {
    double[] widths = IntStream.range(0, 13).mapToDouble(k -> 3.6 + k % 5 * 0.2).toArray();
    Family search = Synthetic.kernelSearch(6000, 100, widths, 0);
    Family past = search.range(0, 12);
    DMatrixRMaj unseen = search.matrix(12).toEjml();
    List<String> said = new ArrayList<>();
    SketchTrainer.Builder builder =
        auto()
            .sketchRows(SketchSize.perColumn(4))
            .ridge(1e-3)
            .steps(120)
            .batchSize(1)
            .method(Method.CLUSTERED_VALUES);
    LearnedSketch sketch = builder.messages(said::add).build().train(past).sketch();
    LearnedSketch buckets = builder.method(Method.CLUSTERED).build().train(past).sketch();

    assertThat(said.get(0)).contains("400 buckets", "120 steps of 1 problem on cpu", "roughly");
    assertThat(sketch.metadata())
        .containsEntry("objective", "moments")
        .containsEntry("dtype", "float32");
    assertThat(ridgeContraction(sketch, unseen))
        .isLessThan(0.9 * ridgeContraction(buckets, unseen));
    double[] curve = sketch.diagnostics().get("validation_contractions");
    assertThat(curve).hasSameSizeAs(sketch.diagnostics().get("validation_steps"));
    assertThat(curve[curve.length - 1]).isLessThan(0.9 * curve[0]);
  }

  private static double ridgeContraction(LearnedSketch sketch, DMatrixRMaj a) {
    DMatrixRMaj root = CommonOps_DDRM.identity(a.numCols);
    CommonOps_DDRM.scale(Math.sqrt(1e-3), root);
    return Fixtures.contraction(
        CommonOps_DDRM.concatRowsMulti(a, root),
        CommonOps_DDRM.concatRowsMulti(Fixtures.sketch(sketch, 0, a), root));
  }
}
