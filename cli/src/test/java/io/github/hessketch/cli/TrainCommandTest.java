package io.github.hessketch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import io.github.hessketch.data.Family;
import io.github.hessketch.data.MatrixFiles;
import io.github.hessketch.data.Synthetic;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.models.SketchSize;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TrainCommandTest {
  @TempDir Path folder;
  private Path panel;
  private Path output;

  @BeforeEach
  void writePanel() {
    panel = folder.resolve("load.csv");
    output = folder.resolve("load.safetensors");
    MatrixFiles.write(panel, Synthetic.loadPanel(80, 90, 1));
  }

  private Object[] words(String options, Object... more) {
    List<Object> words = new ArrayList<>(List.of("train", panel, "--window", 4, "-o", output));
    words.addAll(List.of(options.split(" ", -1)));
    words.addAll(List.of(more));
    return words.toArray();
  }

  @Test
  void autoIsTheDefaultAndLeavesOnlyTheSketch() throws IOException {
    Run run = Run.of(words("--steps 20")).succeeded();
    assertThat(LearnedSketch.load(output).metadata()).containsEntry("method", "auto");
    assertThat(run.err()).contains("training on").doesNotContain("\r[");
    assertThat(run.out()).contains("24 x 80", "CountSketch", output.toString());
    try (Stream<Path> files = Files.list(folder)) {
      assertThat(files).containsExactlyInAnyOrder(panel, output);
    }
  }

  @Test
  void everySettingReachesTheFile() {
    Run.of(
            words(
                "--method heavy+values --sketch-rows 30 --rounds 2 --steps 7 --batch-size 3"
                    + " --optimizer sgd --learning-rate 0.05 --heavy-share 0.5 --seed 4 --ridge 2"
                    + " --dtype float32 --device cpu --validation-share 0"))
        .succeeded();
    LearnedSketch sketch = LearnedSketch.load(output);
    assertThat(sketch.sketchRows()).isEqualTo(30);
    assertThat(sketch.diagnostics().get("training_loss")).hasSize(14);
    assertThat(sketch.metadata().toString())
        .contains("batch_size=3", "optimizer=sgd", "learning_rate=0.05", "heavy_share=0.5")
        .contains("seed=4", "ridge=2.0", "dtype=float32", "training_problems=86");
  }

  @Test
  void aSketchIsFineTunedInPlace() {
    Run.of(words("--method placed")).succeeded();
    LearnedSketch before = LearnedSketch.load(output);
    Run.of(words("--method placed+values --steps 5 --init", output)).succeeded();
    LearnedSketch after = LearnedSketch.load(output);
    assertThat(after.positions(0)).isEqualTo(before.positions(0));
    assertThat(after.values(0)).isNotEqualTo(before.values(0));
  }

  @Test
  void aSketchThatSolveSavedIsFineTuned() throws IOException {
    Family family = Family.readPanel(panel, 4);
    Path a = folder.resolve("a.npy");
    Path b = folder.resolve("b.npy");
    Path saved = folder.resolve("saved.safetensors");
    MatrixFiles.write(a, family.matrix(0));
    MatrixFiles.write(b, family.targets(0).data);
    Run.of("solve", a, b, "--save-sketch", saved, "--sketch-rows", 24, "--keep-rows", 8)
        .succeeded();
    Run.of(words("--method placed+values --steps 5 --init", saved)).succeeded();
    LearnedSketch before = LearnedSketch.load(saved);
    LearnedSketch after = LearnedSketch.load(output);
    assertThat(after.sketchRows()).isEqualTo(24);
    assertThat(after.keptRows()).contains(SketchSize.rows(8));
    assertThat(after.positions(0)).isEqualTo(before.positions(0));
    assertThat(after.values(0)).isNotEqualTo(before.values(0));
    assertThat(after.metadata()).containsKey("init");

    Run.reading(saved, words("--steps 5 --init -")).succeeded();
    Run solved = Run.of("solve", a, b, "--sketch", output, "--json").succeeded();
    assertThat(solved.json().get("sketch").getAsString()).isEqualTo("learned");
  }

  @Test
  void aDeviceIsComparedWithTheCpuAndKeepsItsOwnMetrics() throws IOException {
    Path metrics = folder.resolve("metrics.jsonl");
    Run run =
        Run.of(words("--method values --steps 5 --device cpu --compare-cpu --metrics", metrics))
            .succeeded();
    assertThat(run.out())
        .contains("on the CPU", "times as long as on cpu", "differ by 0.0 at most");
    assertThat(Files.readAllLines(metrics)).hasSize(6);
  }

  @Test
  void trainingAndItsReportNeedNoTemporaryFolder() throws IOException, InterruptedException {
    Path page = folder.resolve("training.html");
    Process process =
        launch(words("--method heavy+values --steps 30 --time-limit 600 --report", page));

    assertThat(process.waitFor()).isZero();
    assertThat(Files.readString(page))
        .contains("alt=\"Training curve\"", "alt=\"Validation\"", "(AR⁻¹)′AR⁻¹ − I");
  }

  @Test
  void severalSketchesAreEvaluatedOnProblemsThatNoneSaw() {
    Path early = folder.resolve("early.safetensors");
    Run.of("train", panel, "--window", 4, "--columns", "1-40", "--method", "heavy", "-o", early)
        .succeeded();
    Run.of(words("--method placed --columns 1-70 --validation-share 0")).succeeded();

    JsonObject report =
        Run.of(
                "evaluate",
                panel,
                "--window",
                4,
                "--sketch",
                early,
                "--sketch",
                output,
                "--baselines",
                "sjlt",
                "--trials",
                1,
                "--json")
            .succeeded()
            .json();

    assertThat(report.get("problems").getAsInt()).isEqualTo(16);
    assertThat(report.getAsJsonArray("methods").asList())
        .map(method -> method.getAsJsonObject().get("method").getAsString())
        .startsWith("learned", "learned:" + output, "sjlt");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--row-key id", "--columns x,z,y"})
  void aKernelsSketchIsTrainedFromItsTable(String rows) throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    List<String> lines = new ArrayList<>(List.of("id,x,z,y", "first,,1,1"));
    for (int i = 0; i < 600; i++) {
      double x = random.nextGaussian();
      lines.add("r" + i + "," + x + "," + random.nextGaussian() + "," + Math.sin(x));
    }
    Path table = Files.write(folder.resolve("table.csv"), lines);
    Object[] kernel =
        (rows + " --target y --missing drop --kernel-features 20 --kernel-width").split(" ", -1);
    BiFunction<String, Object[], Run> run =
        (command, more) ->
            Run.of(Run.words(Run.words(new Object[] {command, table}, kernel), more));

    run.apply(
            "train",
            new Object[] {"1,2", "--method", "clustered+values", "--steps", 10, "-o", output})
        .succeeded();
    JsonObject fit =
        run.apply("solve", new Object[] {1.5, "--ridge", 1e-3, "--sketch", output, "--json"})
            .succeeded()
            .json();

    assertThat(LearnedSketch.load(output).metadata())
        .containsEntry("kernel_features", "20")
        .containsEntry("ridge", "1.0E-5")
        .containsEntry("beats_countsketch", "true");
    assertThat(fit.get("sketch").getAsString()).isEqualTo("learned");

    JsonObject report =
        run.apply(
                "evaluate",
                new Object[] {"1,2", "--sketch", output, "--trials", 1, "--problems", 2, "--json"})
            .succeeded()
            .json();
    assertThat(report.get("verdict").getAsString()).isIn("pays", "saves_passes_only");
  }

  @Test
  void keptRowsAreStoredAndCanBeDropped() {
    Run.of(words("--method placed --sketch-rows 3d --keep-rows 2d")).succeeded();
    assertThat(LearnedSketch.load(output).keptRows()).contains(SketchSize.rows(8));
    Run.of(words("--steps 2 --keep-rows 0 --init", output)).succeeded();
    assertThat(LearnedSketch.load(output).keptRows()).isEmpty();
  }

  @Test
  void onlyACheckpointIsSaidToBeReplaced() throws IOException {
    Path notes = Files.writeString(folder.resolve("notes.txt"), "mine");
    Run run = Run.of(words("--steps 2 --checkpoint", notes));
    run.refusedWith("not a checkpoint");
    assertThat(run.err()).doesNotContain("replaced");
    assertThat(notes).hasContent("mine");
  }

  @Test
  void aLossNeedsTargets() {
    Path stack = folder.resolve("stack.npy");
    MatrixFiles.write(stack, Family.readPanel(panel, 4));
    Run.of("train", stack, "--loss", "poisson", "-o", output).refusedWith("--targets");
    Run.of(words("--method placed --loss poisson --rounds 2")).succeeded();
    assertThat(LearnedSketch.load(output).metadata()).containsEntry("loss", "poisson");
  }

  @Test
  void everyLossOfSolveIsKnown() {
    Run.of(words("--method placed --loss huber --huber-delta 3")).succeeded();
    assertThat(LearnedSketch.load(output).metadata())
        .containsEntry("loss", "huber")
        .containsEntry("huber_delta", "3.0");
    Run.of(words("--method placed --loss gamma")).succeeded();
    Run.of(words("--huber-delta 3")).refusedWith("--huber-delta");

    Path labels = folder.resolve("labels.npy");
    double[][] onesAndTwos = new double[86][80];
    Arrays.stream(onesAndTwos).forEach(b -> Arrays.setAll(b, row -> 1 + row % 2));
    Arrays.fill(onesAndTwos[0], 2);
    MatrixFiles.write(labels, LocalMatrix.of(onesAndTwos));
    Run.of(words("--method placed --loss logistic --targets", labels)).succeeded();
  }

  @Test
  void aRefusalLeavesEveryFileAlone() throws IOException {
    Files.writeString(output, "old");
    byte[] data = Files.readAllBytes(panel);
    Run.of(words("--method best")).refusedWith("best", "heavy+values");
    Run.of(words("--steps -1")).refusedWith("steps", "-1");
    Run.of(words("--sketch-rows 2")).refusedWith("2 rows", "4 columns");
    Run.of(words("--device gpu:99")).refusedWith("GPU");
    Run.of(words("--metrics", panel)).refusedWith("input");
    Run.of(words("--checkpoint", panel)).refusedWith("input");
    Run.of(words("--metrics", output + ".checkpoint")).refusedWith("a file each");
    Run.of(words("--init", folder.resolve("none"))).refusedWith("none");
    assertThat(output).hasContent("old");
    assertThat(panel).hasBinaryContent(data);
  }

  @Test
  void aKilledProcessResumesToTheSameFile() throws IOException, InterruptedException {
    Path metrics = folder.resolve("metrics.jsonl");
    Path state = Path.of(output + ".checkpoint");
    String options = "--method placed+values --rounds 2 --steps 400 --device cpu --metrics";
    assertThat(launch(words(options, metrics)).waitFor()).isZero();
    byte[] unbroken = Files.readAllBytes(output);
    Files.delete(output);

    Process process = launch(words(options, metrics, "--checkpoint-every", 3));
    while (process.isAlive() && !(Files.exists(state) && Files.size(metrics) > 10_000)) {
      Thread.sleep(2);
    }
    assertThat(process.destroyForcibly().waitFor()).isNotZero();
    assertThat(output).doesNotExist();
    List<String> firstSteps = Files.readAllLines(metrics).subList(0, 20);

    assertThat(launch(words(options, metrics, "--resume")).waitFor()).isZero();
    assertThat(output).hasBinaryContent(unbroken);
    assertThat(state).doesNotExist();
    // Lines carry their times, so these are the killed run's own: those steps were not taken again.
    assertThat(Files.readAllLines(metrics)).hasSize(801).containsSequence(firstSteps);
  }

  private static Process launch(Object... words) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-Dai.djl.offline=true", "-DOPT_OUT_TRACKING=true"));
    command.add("-Djava.io.tmpdir=no-such-folder");
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    Stream.of(words).map(String::valueOf).forEach(command::add);
    return new ProcessBuilder(command)
        .redirectErrorStream(true)
        .redirectOutput(ProcessBuilder.Redirect.DISCARD)
        .start();
  }
}
