package io.github.hessketch.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.models.internal.safetensors.Safetensors;
import io.github.hessketch.models.internal.safetensors.SafetensorsHeader;
import io.github.hessketch.models.internal.safetensors.Tensor;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SketchFileTest {
  private static byte[] versionOne() throws IOException {
    try (InputStream in = SketchFileTest.class.getResourceAsStream("version-1.safetensors")) {
      return in.readAllBytes();
    }
  }

  private static LearnedSketch load(Path folder, byte[] bytes) throws IOException {
    return LearnedSketch.load(Files.write(folder.resolve("sketch"), bytes));
  }

  private static byte[] replaced(String from, String to) throws IOException {
    return new String(versionOne(), StandardCharsets.ISO_8859_1)
        .replace(from, to)
        .getBytes(StandardCharsets.ISO_8859_1);
  }

  /** The file is never rewritten: every release must read it. */
  @Test
  void aVersionOneFileLoadsWholeAndSavesAgain(@TempDir Path folder) throws IOException {
    LearnedSketch first = load(folder, versionOne());
    first.save(folder.resolve("copy"));
    for (LearnedSketch sketch : List.of(first, LearnedSketch.load(folder.resolve("copy")))) {
      assertThat(sketch.sketchRows()).isEqualTo(3);
      assertThat(sketch.rounds()).isEqualTo(2);
      assertThat(sketch.positions(0)).containsExactly(0, 1, 2, 1, 2);
      assertThat(sketch.positions(1)).containsExactly(0, 2, 2, 1, 1);
      assertThat(sketch.values(0)).containsExactly(1, -0.5, 0.25, 2, -1);
      assertThat(sketch.values(1)).containsExactly(1, 0.1, -0.2, 0.3, 1e-300);
      assertThat(sketch.candidates()).containsExactly(0, 3);
      assertThat(sketch.heavyBuckets()).isEqualTo(1);
      assertThat(sketch.metadata())
          .isEqualTo(Map.of("method", "heavy-by-norm", "note", "Zähler \"1\""));
      assertThat(sketch.diagnostics().get("training_loss")).containsExactly(2.5, 1.5);
    }
  }

  @Test
  void theChecksumHoldsInAnyOrderOfTheTensors(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("sketch");
    load(folder, versionOne()).withKeptRows(SketchSize.perColumn(16)).save(folder.resolve("new"));
    for (Path original :
        List.of(Files.write(folder.resolve("old"), versionOne()), folder.resolve("new"))) {
      try (FileChannel channel = FileChannel.open(original)) {
        SafetensorsHeader header = SafetensorsHeader.read(channel);
        Map<String, Tensor> byName = new TreeMap<>(Safetensors.readTensors(channel, header));
        Safetensors.write(file, header.metadata(), byName);
        assertThat(LearnedSketch.load(file))
            .hasToString(LearnedSketch.load(original).toString())
            .extracting(sketch -> sketch.values(0)[1])
            .isEqualTo(-0.5);
        Safetensors.write(file, Map.of(), byName);
        assertThatThrownBy(() -> LearnedSketch.load(file)).hasMessageContaining("without metadata");
      }
    }
    assertThat(LearnedSketch.load(folder.resolve("new")).keptRows())
        .contains(SketchSize.perColumn(16));
  }

  @Test
  void faultsAreNamed(@TempDir Path folder) throws IOException {
    byte[] flipped = versionOne();
    flipped[flipped.length - 9] ^= 1;
    assertThatThrownBy(() -> load(folder, flipped)).hasMessageContainingAll("sketch", "checksum");
    assertThatThrownBy(
            () -> load(folder, replaced("\"format_version\":\"1\"", "\"format_version\":\"3\"")))
        .hasMessageContaining("format version 3");
    assertThatThrownBy(
            () -> load(folder, replaced("\"sketch_rows\":\"3\"", "\"sketch_rows\":\"2\"")))
        .hasMessageContaining("outside 0..1");
    assertThatThrownBy(() -> load(folder, replaced("sha256", "sha512")))
        .hasMessageContaining("has no \"sha256\"");
    assertThatThrownBy(() -> load(folder, replaced("hessketch", "something")))
        .hasMessageContaining("not a Hessketch sketch");
    assertThatThrownBy(() -> load(folder, Arrays.copyOf(versionOne(), flipped.length - 1)))
        .hasMessageContaining("truncated");
    assertThatThrownBy(() -> LearnedSketch.load(folder.resolve("absent")))
        .hasMessageContaining("no such file");
  }

  @Test
  void aMutatedFileLoadsWithTheSameTensorsOrIsRefused(@TempDir Path folder) throws IOException {
    Random random = new Random(1);
    byte[] original = versionOne();
    byte[] likely = "0123456789-e[]{},:\"".getBytes(StandardCharsets.US_ASCII);
    int refused = 0;
    for (int trial = 0; trial < 4000; trial++) {
      byte[] bytes =
          Arrays.copyOf(
              original,
              trial % 10 == 0 ? 1 + random.nextInt(original.length + 8) : original.length);
      for (int changes = 1 + random.nextInt(2); changes > 0; changes--) {
        bytes[random.nextInt(bytes.length)] =
            random.nextBoolean() ? (byte) random.nextInt() : likely[random.nextInt(likely.length)];
      }
      try {
        assertThat(load(folder, bytes).values(0)).containsExactly(1, -0.5, 0.25, 2, -1);
      } catch (InvalidInputException e) {
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(3000);
  }

  @Test
  void aSketchKeepsItsOwnArrays() {
    double[][] values = {{1, 2}};
    LearnedSketch sketch = LearnedSketch.of(1, new int[1][2], values);
    values[0][0] = 9;
    sketch.values(0)[1] = 9;
    assertThat(sketch.values(0)).containsExactly(1, 2);
  }
}
