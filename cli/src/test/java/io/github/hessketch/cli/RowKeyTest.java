package io.github.hessketch.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import io.github.hessketch.data.Synthetic;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.models.LearnedSketch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Tables of a synthetic panel's meters, which come, go and change places. */
class RowKeyTest {
  private static final LocalMatrix PANEL = Synthetic.loadPanel(130, 90, 1);

  @TempDir Path folder;

  private static String line(int meter, int from, int to) {
    double[] row = new double[PANEL.columns()];
    PANEL.copyRow(meter, row);
    return "m"
        + meter
        + ","
        + Arrays.stream(row, from, to).mapToObj(Double::toString).collect(Collectors.joining(","));
  }

  private static List<String> lines(int firstMeter, int endMeter, int from, int to) {
    return new ArrayList<>(
        IntStream.range(firstMeter, endMeter).mapToObj(meter -> line(meter, from, to)).toList());
  }

  private Path write(String name, List<String> lines) throws IOException {
    int columns = lines.get(0).split(",", -1).length - 2;
    String header =
        IntStream.range(0, columns)
            .mapToObj(j -> "t" + j + ",")
            .collect(Collectors.joining("", "meter,", "y\n"));
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(folder.resolve(name), header + String.join("\n", lines) + "\n");
  }

  /** A shuffled table of four times and the next, without two of these meters. */
  private Path day(String name, int day, int firstMeter, int endMeter) throws IOException {
    List<String> lines = lines(firstMeter, endMeter, 5 * day, 5 * day + 5);
    Collections.shuffle(lines, new Random(day));
    return write(name, lines.subList(2, lines.size()));
  }

  private Path days(String name, int from, int to, int firstMeter, int endMeter)
      throws IOException {
    for (int day = from; day < to; day++) {
      day(name + "/" + (10 + day) + ".csv", day, firstMeter, endMeter);
    }
    return folder.resolve(name);
  }

  private static Run run(String words, Object... paths) {
    List<Object> all = new ArrayList<>();
    int next = 0;
    for (String word : words.split(" ", -1)) {
      all.add(word.equals("%") ? paths[next++] : word);
    }
    return Run.of(all.toArray());
  }

  private JsonObject solve(Path table, Path sketch) {
    return run("solve % --target y --row-key meter --sketch % --json", table, sketch)
        .succeeded()
        .json();
  }

  private int evaluated(String family, Path path, Path sketch) {
    String options = " --sketch % --baselines sjlt --trials 1 --problems 500 --json";
    return run("evaluate % " + family + options, path, sketch)
        .succeeded()
        .json()
        .get("problems")
        .getAsInt();
  }

  @Test
  void aSketchIsTrainedUsedAndFineTunedAsMetersComeAndGo() throws IOException {
    Path old = folder.resolve("old.safetensors");
    run(
            "train % --target y --row-key meter --method placed --sketch-rows 48 -o %",
            days("may", 0, 10, 0, 100), old)
        .succeeded();
    assertThat(LearnedSketch.load(old).inputRows()).isEqualTo(100);

    JsonObject near = solve(day("near.csv", 10, 0, 103), old);
    assertThat(near.get("sketch").getAsString()).isEqualTo("learned");
    assertThat(near.get("unknown_rows").getAsInt() - near.get("missing_rows").getAsInt())
        .isEqualTo(1);
    assertThat(near.getAsJsonArray("warnings")).isEmpty();

    Path today = day("today.csv", 17, 10, 130);
    assertThat(solve(today, old).get("sketch_stale").getAsBoolean()).isTrue();
    Path tuned = folder.resolve("new.safetensors");
    run(
            "train % --target y --row-key meter --method placed+values --steps 3 --init % -o %",
            days("june", 10, 17, 10, 130), old, tuned)
        .succeeded();
    JsonObject after = solve(today, tuned);
    assertThat(LearnedSketch.load(tuned).inputRows()).isEqualTo(120);
    assertThat(after.get("unknown_rows").getAsInt()).isZero();
    assertThat(after.get("contraction").getAsDouble())
        .isLessThan(after.get("random_contraction").getAsDouble());

    // May's tables are recognised through the sketch that was fine-tuned.
    day("may/30.csv", 17, 10, 130);
    Files.move(day("extra.csv", 10, 0, 103), folder.resolve("may/29.csv"));
    assertThat(evaluated("--target y --row-key meter", folder.resolve("may"), tuned)).isEqualTo(3);
    run("solve % --target y --sketch %", today, tuned).refusedWith("--row-key");
  }

  @Test
  void aGrownPanelIsScoredOnItsNewWindowsOnly() throws IOException {
    Path sketch = folder.resolve("sketch.safetensors");
    String family = "--window 4 --row-key meter";
    run(
            "train % " + family + " --method placed -o %",
            write("then.csv", lines(0, 100, 0, 60)),
            sketch)
        .succeeded();
    // Of 14 new windows, 4 share a column with the old ones. Two meters have left, and five are
    // new.
    assertThat(evaluated(family, write("now.csv", lines(2, 105, 0, 74)), sketch)).isEqualTo(10);
  }

  @Test
  void withoutKeysADroppedRowKeepsItsPlace() throws IOException {
    Path sketch = folder.resolve("sketch.safetensors");
    List<String> panel = lines(0, 100, 0, 60);
    panel.set(3, panel.get(3).replaceFirst(",[^,]*", ","));
    run("train % --window 4 --missing drop --method placed -o %", write("panel.csv", panel), sketch)
        .succeeded();

    List<String> table = lines(0, 100, 60, 65);
    table.set(7, table.get(7).replaceFirst(",[^,]*", ","));
    JsonObject fit =
        run(
                "solve % --target y --missing drop --sketch % --json",
                write("today.csv", table), sketch)
            .succeeded()
            .json();
    assertThat(fit.get("missing_rows").getAsInt()).isEqualTo(1);

    // A row of zeros adds nothing either, and certainly leaves the others in their places.
    table.set(7, "m7,0,0,0,0,0");
    JsonObject zeroed =
        run("solve % --target y --sketch % --json", write("zero.csv", table), sketch)
            .succeeded()
            .json();
    assertThat(fit.get("contraction").getAsDouble())
        .isCloseTo(zeroed.get("contraction").getAsDouble(), within(1e-9));
    String system = "hessian % % --missing drop --sketch % --json";
    Path y = Files.writeString(folder.resolve("y.csv"), "1\n2\n3\n4\n5\n");
    assertThat(run(system, folder.resolve("today.csv"), y, sketch).succeeded().json().get("x"))
        .isEqualTo(run(system, folder.resolve("zero.csv"), y, sketch).succeeded().json().get("x"));
    run("solve % --target y --sketch %", write("more.csv", lines(0, 101, 60, 65)), sketch)
        .refusedWith("--row-key");
  }

  /** Version 0.1 trained on such a panel as if its incomplete rows were not there. */
  @Test
  void aSketchOfAPanelsCompleteRowsStillFitsThatPanel() throws IOException {
    List<String> panel = lines(0, 100, 0, 60);
    panel.set(3, panel.get(3).replaceFirst(",[^,]*", ","));
    Path gapped = write("gapped.csv", panel);
    panel.remove(3);
    Path complete = write("complete.csv", panel);
    Path sketch = folder.resolve("sketch.safetensors");
    run("train % --window 4 --method placed --no-refit -o %", complete, sketch).succeeded();

    // All of the validation windows, which are a fifth of 56.
    assertThat(evaluated("--window 4 --missing drop", gapped, sketch)).isEqualTo(11);
    String tune =
        "train % --window 4 --missing drop --method placed+values --steps 2 --init % -o %";
    run(tune, gapped, sketch, folder.resolve("gapped")).succeeded();
    run(tune, complete, sketch, folder.resolve("complete")).succeeded();
    assertThat(LearnedSketch.load(folder.resolve("gapped")).values(0))
        .containsExactly(LearnedSketch.load(folder.resolve("complete")).values(0), within(1e-9));
  }

  @Test
  void aRepeatedKeyIsNamed() throws IOException {
    List<String> table = lines(0, 20, 0, 5);
    table.add(line(4, 5, 10));
    Path file = write("days/1.csv", table);
    String fault = "1.csv: rows 5 and 21 both have the key \"m4\"";
    run("solve % --target y --row-key meter", file).refusedWith(fault);
    run("train % --target y --row-key meter -o %", file.getParent(), folder.resolve("out"))
        .refusedWith(fault);
  }
}
