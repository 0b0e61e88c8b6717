package io.github.hessketch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import io.github.hessketch.models.LearnedSketch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InspectCommandTest {
  @TempDir Path folder;

  @Test
  void showsShapeAndProvenance() {
    Path file = Sample.sketchFile(folder, 70);
    assertThat(Run.of("inspect", file).succeeded().out())
        .containsPattern("input rows +70\\Rrows known by +place\\Rsketch rows +40\\R")
        .containsPattern("method +dealt");
    JsonObject json = Run.of("inspect", file, "--json").succeeded().json();
    assertThat(json.get("rows_alone").getAsInt()).isEqualTo(10);
    assertThat(json.getAsJsonObject("metadata").get("method").getAsString()).isEqualTo("dealt");
    Manual.assertNamesEveryKey(json);
  }

  @Test
  void textFromTheFileCannotDriveTheTerminal() {
    Path file = Sample.sketchFile(folder, 70);
    LearnedSketch.load(file).withMetadata(Map.of("note", "a\033[2Jb")).save(file);
    assertThat(Run.of("inspect", file).out()).contains("a [2Jb");
  }

  @Test
  void refusesADamagedOrMissingFile() throws IOException {
    Path file = Sample.sketchFile(folder, 70);
    byte[] bytes = Files.readAllBytes(file);
    bytes[bytes.length - 9] ^= 1;
    Run.of("inspect", Files.write(file, bytes)).refusedWith("checksum");
    Run.of("inspect", folder.resolve("absent")).refusedWith("absent");
  }

  @Test
  void aSketchMayComeFromStandardInput() throws IOException {
    Sample sample = Sample.in(folder);
    Path file = Sample.sketchFile(folder, sample.a().numRows);
    assertThat(Run.reading(file, "inspect", "-").succeeded().out())
        .isEqualTo(Run.of("inspect", file).out());
    Run.reading(file, "solve", sample.aFile(), sample.bFile(), "--sketch", "-").succeeded();
    Run.reading(sample.aFile(), "inspect", "-").refusedWith("standard input: ");
  }
}
