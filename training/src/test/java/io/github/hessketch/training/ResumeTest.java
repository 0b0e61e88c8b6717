package io.github.hessketch.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.github.hessketch.data.Family;
import io.github.hessketch.data.Synthetic;
import io.github.hessketch.inference.Loss;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.models.SketchSize;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Breaks runs off from inside. The command's tests kill a real process. */
class ResumeTest {
  private static final Family FAMILY = Fixtures.family(Fixtures.skewed(30, 60, 3, 1));

  @TempDir Path folder;

  private SketchTrainer.Builder trainer() {
    return SketchTrainer.builder()
        .method(Method.VALUES)
        .sketchRows(SketchSize.perColumn(6))
        .device("cpu")
        .steps(30)
        .batchSize(5)
        .checkpoint(folder.resolve("state"))
        .checkpointEvery(7)
        .metrics(folder.resolve("metrics.jsonl"));
  }

  @ParameterizedTest
  @CsvSource({
    "VALUES, ADAM, FLOAT64, 16",
    "HEAVY_VALUES, SGD, FLOAT64, 30",
    "PLACED_VALUES, ADAM, FLOAT32, 40",
    "AUTO, ADAM, FLOAT64, 33"
  })
  void aResumedRunEqualsAnUnbrokenOne(
      Method method, Optimizer optimizer, Precision precision, int breakAfter) throws IOException {
    SketchTrainer.Builder builder =
        trainer().method(method).optimizer(optimizer).precision(precision).rounds(2);
    LearnedSketch unbroken = builder.build().train(FAMILY).sketch();
    List<JsonObject> unbrokenMetrics = metrics();

    breakOff(builder, breakAfter);
    List<Double> losses = new ArrayList<>();
    builder.listener(progress -> progress.loss().ifPresent(losses::add)).resume(true);
    LearnedSketch resumed = builder.build().train(FAMILY).sketch();

    assertThat(bytes(resumed)).isEqualTo(bytes(unbroken));
    assertThat(metrics()).isEqualTo(unbrokenMetrics);
    int repeated = losses.size() - (unbrokenMetrics.size() - 1 - breakAfter);
    assertThat(repeated).as("the steps since the last checkpoint").isBetween(0, 6);
  }

  @Test
  void metricsHaveALineForEachStep() throws IOException {
    LearnedSketch sketch = trainer().build().train(FAMILY).sketch();
    List<JsonObject> lines = metrics();
    assertThat(
            lines.subList(0, 30).stream().mapToDouble(l -> l.get("loss").getAsDouble()).toArray())
        .isEqualTo(sketch.diagnostics().get("training_loss"));
    assertThat(lines.get(29).has("validation_contraction")).isTrue();
    assertThat(lines.get(30).get("event").getAsString()).isEqualTo("done");
  }

  @Test
  void anotherRunsCheckpointIsRefusedAndKept() throws IOException {
    breakOff(trainer(), 10);
    byte[] state = Files.readAllBytes(folder.resolve("state"));
    refused(trainer().resume(true).seed(9), FAMILY, "seed is 0, not 9");
    refused(trainer().resume(true), FAMILY.range(0, 29), "fingerprint");
    assertThat(folder.resolve("state")).hasBinaryContent(state);
    assertThat(metrics()).hasSize(10);
  }

  @Test
  void otherTargetsMakeAnotherRunWhereTheHessiansDependOnThem() {
    trainer().loss(Loss.LOGISTIC).build().train(labelled(1));
    refused(trainer().loss(Loss.LOGISTIC).resume(true), labelled(2), "targets fingerprint");
  }

  private static Family labelled(long seed) {
    return FAMILY.withTargets(
        i -> new DMatrixRMaj(Synthetic.logisticLabels(FAMILY.matrix(i), seed)));
  }

  /** Release 0.1 wrote it at step 14 of this trainer's run. */
  @Test
  void aReleasedCheckpointIsResumed() throws IOException {
    double[] unbroken = trainer().build().train(FAMILY).sketch().values(0);
    try (InputStream released = ResumeTest.class.getResourceAsStream("released.checkpoint")) {
      Files.write(folder.resolve("state"), released.readAllBytes());
    }
    List<Double> losses = new ArrayList<>();

    SketchTrainer.Builder builder =
        trainer().resume(true).listener(progress -> progress.loss().ifPresent(losses::add));

    assertThat(builder.build().train(FAMILY).sketch().values(0))
        .containsExactly(unbroken, within(1e-3));
    assertThat(losses).hasSize(30 - 14);
  }

  @Test
  void aDamagedCheckpointIsRefused() throws IOException {
    breakOff(trainer(), 10);
    byte[] state = Files.readAllBytes(folder.resolve("state"));
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 200; trial++) {
      int place = random.nextInt(trial % 2 == 0 ? 500 : state.length);
      byte[] damaged = Arrays.copyOf(state, trial % 5 == 0 ? place + 1 : state.length);
      damaged[place] ^= (byte) (1 << random.nextInt(8));
      Files.write(folder.resolve("state"), damaged);
      refused(trainer().resume(true), FAMILY, "checkpoint");
    }
  }

  @Test
  void aFileThatIsNoCheckpointIsNotOverwritten() throws IOException {
    Files.writeString(folder.resolve("state"), "my notes");
    List<String> said = new ArrayList<>();
    refused(trainer().messages(said::add), FAMILY, "not a checkpoint");
    assertThat(said).isEmpty();
    assertThat(folder.resolve("state")).hasContent("my notes");
  }

  @Test
  void withoutACheckpointItStartsAfreshAndSaysSo() {
    assertThat(trainer().resume(true).build().train(FAMILY).notes())
        .anyMatch(note -> note.contains("from the beginning"));
  }

  private static void breakOff(SketchTrainer.Builder builder, int steps) {
    int[] taken = new int[1];
    builder.listener(
        progress -> {
          if (progress.loss().isPresent() && ++taken[0] == steps) {
            throw new CancellationException();
          }
        });
    assertThatThrownBy(() -> builder.build().train(FAMILY))
        .isInstanceOf(CancellationException.class);
  }

  private static void refused(SketchTrainer.Builder builder, Family family, String words) {
    assertThatThrownBy(() -> builder.build().train(family))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(words);
  }

  private byte[] bytes(LearnedSketch sketch) throws IOException {
    sketch.save(folder.resolve("sketch"));
    return Files.readAllBytes(folder.resolve("sketch"));
  }

  private List<JsonObject> metrics() throws IOException {
    List<JsonObject> lines = new ArrayList<>();
    for (String text : Files.readAllLines(folder.resolve("metrics.jsonl"))) {
      JsonObject line = JsonParser.parseString(text).getAsJsonObject();
      assertThat(line.remove("seconds").getAsDouble()).isNotNegative();
      lines.add(line);
    }
    return lines;
  }
}
