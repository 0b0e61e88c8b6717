package io.github.hessketch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import io.github.hessketch.cli.internal.command.Commands;
import io.github.hessketch.data.MatrixFiles;
import io.github.hessketch.data.Synthetic;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine.Model.OptionSpec;

/** Scripts that were written for the first release keep working. The two lists came from it. */
class ReleasedCommandsTest {
  @TempDir Path folder;

  static Stream<String> releasedOptions() throws IOException {
    return resource("released-options.txt").lines();
  }

  @ParameterizedTest
  @MethodSource("releasedOptions")
  void everyOptionIsStillThere(String line) {
    List<String> words = List.of(line.split(" ", -1));
    String command = words.get(0);
    Set<String> options = new HashSet<>();
    for (OptionSpec option :
        Commands.parserFor(command).getSubcommands().get(command).getCommandSpec().options()) {
      for (String name : option.names()) {
        options.add(option.arity().min() > 0 ? name + "=" : name);
        if (option.negatable()) {
          options.add(name.replace("--", "--no-"));
        }
      }
    }
    assertThat(options).containsAll(words.subList(1, words.size()));
  }

  @Test
  void everyJsonKeyIsStillPrintedWithItsType() throws IOException {
    writeInputs();
    for (String paragraph : resource("released-json.txt").split("\n\n", -1)) {
      List<String> lines = paragraph.lines().map(String::strip).toList();
      String command = lines.get(0);
      Run run = Run.of(Arrays.stream(command.split(" ", -1)).map(this::inFolder).toArray());
      run.succeeded();
      Set<String> found = new HashSet<>();
      if (command.contains("--metrics")) {
        for (String event : Files.readAllLines(folder.resolve("metrics.jsonl"))) {
          addPaths(JsonParser.parseString(event), "[]", found);
        }
      } else {
        addPaths(run.json(), "", found);
      }
      assertThat(found).as(command).containsAll(lines.subList(1, lines.size()));
    }
  }

  /** Checks JSON from another test's run against what was released for a command. */
  static void assertHasReleasedKeys(String command, JsonObject json) throws IOException {
    List<String> released =
        Arrays.stream(resource("released-json.txt").split("\n\n", -1))
            .filter(paragraph -> paragraph.startsWith(command + " "))
            .flatMap(paragraph -> paragraph.lines().skip(1).map(String::strip))
            .toList();
    Set<String> found = new HashSet<>();
    addPaths(json, "", found);
    if (found.contains(".notes[]")) {
      // A run may have nothing to note, and an empty list shows no type.
      found.add(".notes[]:string");
    }
    assertThat(released).isNotEmpty().isSubsetOf(found);
  }

  private void writeInputs() throws IOException {
    List<String> names = List.of("p", "q", "y", "z");
    MatrixFiles.write(folder.resolve("table.csv"), Synthetic.dense(300, 4, 2, 0), List.of(), names);
    MatrixFiles.write(folder.resolve("y.csv"), new double[] {1, 2, 3, 4});
    MatrixFiles.write(folder.resolve("panel.csv"), Synthetic.loadPanel(150, 40, 0));
    Path tunnel = Files.createDirectory(folder.resolve("tunnel"));
    for (int trial = 0; trial < 5; trial++) {
      Path table = folder.resolve("trial.csv");
      MatrixFiles.write(table, Synthetic.dense(400, 11, 1, trial));
      Files.move(table, tunnel.resolve("00" + trial + "_Et_H_CO_n"));
    }
  }

  private Object inFolder(String word) {
    return word.matches("\\w+(\\.[a-z]+|/)") ? folder.resolve(word) : word;
  }

  private static void addPaths(JsonElement json, String path, Set<String> found) {
    if (json.isJsonObject()) {
      json.getAsJsonObject()
          .asMap()
          .forEach((key, value) -> addPaths(value, path + "." + key, found));
    } else if (json.isJsonArray()) {
      found.add(path + "[]");
      json.getAsJsonArray().forEach(element -> addPaths(element, path + "[]", found));
    } else if (json instanceof JsonPrimitive value) {
      found.add(path + (value.isNumber() ? ":number" : value.isString() ? ":string" : ":boolean"));
    }
  }

  private static String resource(String name) throws IOException {
    try (InputStream in = ReleasedCommandsTest.class.getResourceAsStream(name)) {
      return new String(in.readAllBytes(), UTF_8).replaceAll("(?m)^#.*\n", "").strip();
    }
  }
}
