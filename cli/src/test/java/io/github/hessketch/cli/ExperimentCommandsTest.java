package io.github.hessketch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import io.github.hessketch.data.MatrixFiles;
import io.github.hessketch.data.Synthetic;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.models.LearnedSketch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands that compare sketches. The UCI layouts are filled with synthetic numbers. */
class ExperimentCommandsTest {
  @TempDir Path folder;

  @Test
  void theDemoLearnsSomething() throws IOException {
    Path sketch = folder.resolve("demo.safetensors");
    JsonObject report = Run.of("demo", "--steps", 24, "-o", sketch, "--json").succeeded().json();
    // The first release's demo printed the report of evaluate.
    ReleasedCommandsTest.assertHasReleasedKeys("evaluate", report);
    // Whether it also pays in seconds is up to the clock.
    assertThat(report.get("verdict").getAsString()).isIn("pays", "saves_passes_only");
    JsonObject learned = report.getAsJsonArray("methods").get(0).getAsJsonObject();
    assertThat(learned.getAsJsonObject("passes").get("highest").getAsInt()).isLessThan(12);
    assertThat(LearnedSketch.load(sketch).diagnostics()).containsKey("training_loss");
  }

  @Test
  void evaluateUsesTheProblemsThatTrainingHeldOut() {
    Path panel = folder.resolve("panel.csv");
    MatrixFiles.write(panel, Synthetic.loadPanel(150, 55, 1));
    Path sketch = folder.resolve("s.safetensors");
    Path page = folder.resolve("report.html");
    Run.of("train", panel, "--window", 5, "--method", "heavy", "-o", sketch).succeeded();
    Object[] evaluate = {"evaluate", panel, "--window", 5, "--sketch", sketch, "--trials", 2};

    Object[] options = {
      "--baselines", "sjlt", "--l1-radius", 1, "--training-seconds", 60, "--report", page, "--json"
    };
    JsonObject report = Run.of(Run.words(evaluate, options)).succeeded().json();
    assertThat(report.get("problems").getAsInt()).isEqualTo(10);
    assertThat(report.getAsJsonArray("methods")).hasSize(5);
    assertThat(report.get("repaid_after_solves").isJsonPrimitive())
        .isEqualTo(report.get("verdict").getAsString().equals("pays"));
    assertThat(report.getAsJsonObject("best_random").keySet())
        .containsExactly("nonzeros", "sketch_rows", "kept_rows");
    assertThat(page).content().contains("data:image/png");
    Manual.assertNamesEveryKey(report);

    Object[] named = {"--baselines", "gaussian,countsketch,sjlt", "--json"};
    assertThat(rates(Run.words(evaluate, named)))
        .isEqualTo(rates(Run.words(evaluate, new Object[] {"--json"})));

    Run.of(Run.words(evaluate, new Object[] {"--ridge", "1,2"})).refusedWith("--ridge");
    Run.of(Run.words(evaluate, new Object[] {"--training-seconds", 0}))
        .refusedWith("training time");
    Run.of(Run.words(evaluate, new Object[] {"--baselines", "qr"})).refusedWith("--baselines");
    Run.of(Run.words(evaluate, new Object[] {"--report", sketch})).refusedWith("also an input");
  }

  @Test
  void reproducesElectricWithFastRegression() throws IOException {
    LocalMatrix loads = Synthetic.loadPanel(200, 70, 1);
    List<String> lines = new ArrayList<>();
    lines.add(
        IntStream.rangeClosed(1, 200)
            .mapToObj(client -> "\"MT_" + client + '"')
            .collect(Collectors.joining(";", "\"\";", "")));
    for (int t = 0; t < loads.columns(); t++) {
      String stamp = "\"" + LocalDate.of(2011, 1, 1).plusDays(t) + " 00:15:00\";";
      lines.add(stamp + line(loads.column(t), ";").replace('.', ','));
    }
    Path page = folder.resolve("electric.html");
    Path file = Files.write(folder.resolve("LD2011_2014.txt"), lines);
    JsonObject report = reproduce("electric", file, "--sketch-rows", "6d", "--report", page);

    JsonObject combined = rate(report, "LASSO", "heavy+values");
    assertThat(combined.get("sketch_rows").getAsInt()).isEqualTo(54);
    assertThat(combined.get("paper_ratio").getAsDouble()).isEqualTo(0.211);
    assertThat(combined.get("ratio_of_median").getAsDouble()).isBetween(0.0, 0.8);
    JsonObject fast = rate(report, "fast regression", "heavy");
    assertThat(fast.get("sketch_rows").getAsInt()).isEqualTo(90);
    assertThat(fast.get("rate_of_mean").getAsDouble()).isBetween(0.0, 0.5);
    assertThat(report.get("notes").toString()).contains("not the paper's data", "steps: 5");
    assertThat(page).content().contains("Newton system 3");
    Manual.assertNamesEveryKey(report);
  }

  @Test
  void reproducesGhg() throws IOException {
    for (int site = 1; site <= 10; site++) {
      LocalMatrix series = Synthetic.dense(327, 16, 10, site);
      Files.write(
          folder.resolve(String.format(Locale.ROOT, "ghg.gid.site%04d.dat", site)),
          IntStream.range(0, 16).mapToObj(j -> line(series.column(j), " ")).toList());
    }
    JsonObject report = reproduce("ghg", folder, "--sketch-rows", "10d");
    assertThat(report.get("training_problems").getAsInt()).isEqualTo(8);
    JsonObject heavy = rate(report, "LASSO", "heavy-by-norm");
    assertThat(heavy.get("sketch_rows").getAsInt()).isEqualTo(140);
    assertThat(heavy.get("paper_ratio").getAsDouble()).isEqualTo(0.821);
    assertThat(heavy.get("rate_of_mean").getAsDouble()).isBetween(0.0, 1.0);
  }

  @Test
  void reproducesTunnel() throws IOException {
    for (int trial = 0; trial < 5; trial++) {
      LocalMatrix columns = Synthetic.dense(11, 400, 1, trial);
      Files.write(
          folder.resolve("00" + trial + "_Et_H_CO_n"),
          IntStream.range(0, 400).mapToObj(t -> line(columns.column(t), ",")).toList());
    }
    JsonObject report = reproduce("tunnel", folder);
    assertThat(report.getAsJsonArray("rates")).hasSize(2 * 5);
    JsonObject values = rate(report, "nuclear norm", "values");
    assertThat(values.get("sketch_rows").getAsInt()).isEqualTo(35);
    assertThat(values.get("paper_ratio").getAsDouble()).isEqualTo(0.48);
    Run.of("reproduce", "ghg", folder).refusedWith("16");
    Run.of("reproduce", "wind", folder).refusedWith("electric, ghg or tunnel");
  }

  private static List<JsonElement> rates(Object[] words) {
    return Run.of(words).succeeded().json().getAsJsonArray("methods").asList().stream()
        .map(method -> method.getAsJsonObject().get("rate"))
        .toList();
  }

  private static JsonObject reproduce(String name, Path data, Object... options) {
    Object[] quick = {"reproduce", name, data, "--trials", 1, "--steps", 5, "--json"};
    return Run.of(Run.words(quick, options)).succeeded().json();
  }

  private static JsonObject rate(JsonObject report, String task, String method) {
    return report.getAsJsonArray("rates").asList().stream()
        .map(JsonElement::getAsJsonObject)
        .filter(rate -> rate.get("task").getAsString().equals(task))
        .filter(rate -> rate.get("method").getAsString().equals(method))
        .findFirst()
        .orElseThrow();
  }

  private static String line(double[] values, String separator) {
    return Arrays.stream(values)
        .mapToObj(value -> String.format(Locale.ROOT, "%.6f", value))
        .collect(Collectors.joining(separator));
  }
}
