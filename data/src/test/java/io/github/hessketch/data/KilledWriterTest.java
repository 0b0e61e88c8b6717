package io.github.hessketch.data;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.hessketch.linalg.DenseMatrix;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Kills another JVM in the middle of a write, so that no finally block can tidy up. */
class KilledWriterTest extends FileTest {
  private static final String HALF_WAY = "half way";

  @ParameterizedTest
  @CsvSource({"x.npy, true", "x.csv, true", "x.csv, false"})
  void aKillLeavesTheOutputAsItWas(String name, boolean existed) throws Exception {
    Path path = existed ? file(name, "old") : folder.resolve(name);

    killWhileWriting(path);

    if (existed) {
      assertThat(path).hasContent("old");
    } else {
      assertThat(path).doesNotExist();
    }
    try (Stream<Path> files = Files.list(folder)) {
      List<Path> others = files.filter(file -> !file.equals(path)).toList();
      assertThat(others).hasSize(1);
      assertThat(others.get(0)).isNotEmptyFile();
      assertThat(others.get(0).getFileName().toString()).startsWith(".").endsWith(".part");
    }
    MatrixFiles.write(path, new double[] {1.5, 2});
    assertThat(rows(path)).isDeepEqualTo(new double[][] {{1.5}, {2}});
  }

  private static void killWhileWriting(Path path) throws IOException, InterruptedException {
    Process writer =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                StallingWriter.class.getName(),
                path.toString())
            .redirectErrorStream(true)
            .start();
    try {
      BufferedReader output = writer.inputReader(UTF_8);
      assertThat(output.lines().anyMatch(HALF_WAY::equals)).as("the write began").isTrue();
    } finally {
      writer.destroyForcibly().waitFor();
    }
  }

  /** Writes half of a matrix, says so, and waits for as long as the test's JVM lives. */
  static final class StallingWriter {
    private StallingWriter() {}

    public static void main(String[] arguments) {
      MatrixFiles.write(
          Path.of(arguments[0]), DenseMatrix.backedBy(100_000, 2, StallingWriter::read));
    }

    private static void read(int firstRow, int count, double[] into) {
      if (firstRow + count > 50_000) {
        System.out.println(HALF_WAY);
        try {
          System.in.readAllBytes();
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
        Runtime.getRuntime().halt(1);
      }
    }
  }
}
