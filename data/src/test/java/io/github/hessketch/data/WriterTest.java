package io.github.hessketch.data;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.hessketch.linalg.DenseMatrix;
import io.github.hessketch.linalg.LocalMatrix;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WriterTest extends FileTest {
  @Test
  void writesTheSameNpyAsNumpy() throws IOException {
    Path path = folder.resolve("x.npy");
    MatrixFiles.write(path, LocalMatrix.of(REFERENCE));
    assertThat(Files.readAllBytes(path)).isEqualTo(fixture("plain.npy"));
    MatrixFiles.write(path, new double[] {1, 2}, List.of("a", "b"));
    assertThat(Files.readString(path, ISO_8859_1)).contains("'shape': (2,)");
  }

  @ParameterizedTest
  @ValueSource(strings = {"x.npy", "x.csv", "X.CSV"})
  void readsBackEveryBit(String name) {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 30; trial++) {
      double[][] values =
          new double[random.nextInt(1, trial == 0 ? 9000 : 6)][random.nextInt(1, 5)];
      boolean extreme = trial % 2 == 0;
      for (double[] row : values) {
        Arrays.setAll(
            row,
            j ->
                extreme
                    ? random.nextGaussian() * Math.pow(10, random.nextInt(-300, 300))
                    : random.nextInt(1000, 9999) / 1000.0);
      }
      MatrixFiles.write(folder.resolve(name), LocalMatrix.of(values));
      assertThat(rows(folder.resolve(name))).isDeepEqualTo(values);
    }
  }

  @Test
  void keepsNamesAsText() throws IOException {
    Path path = folder.resolve("x.csv");
    List<String> names = List.of("=1+1", " @SUM(A1)", "-x", "a;=1", "2001", "", "a,\"b\"", "größe");
    double[] x = {1, 2, 3, 4, 5, 6, 7, -8};
    MatrixFiles.write(path, x, names);
    assertThat(Files.readAllLines(path))
        .containsExactly(
            "name,value",
            "'=1+1,1.0",
            "'@SUM(A1),2.0",
            "'-x,3.0",
            "a;'=1,4.0",
            "'2001,5.0",
            "',6.0",
            "\"a,\"\"b\"\"\",7.0",
            "größe,-8.0");
    assertThat(rows(path)).isDeepEqualTo(rows(DenseMatrix.wrap(x, x.length, 1)));
    MatrixFiles.write(
        path, LocalMatrix.of(new double[][] {{1, 2}}), List.of("x"), List.of("+y", "z"));
    assertThat(Files.readAllLines(path)).containsExactly("name,'+y,z", "x,1.0,2.0");
  }

  @ParameterizedTest
  @ValueSource(strings = {"x.npy", "x.csv"})
  void aWriteThatFailsHalfWayLeavesTheOldFile(String name) throws IOException {
    Path path = file(name, "old");
    LocalMatrix failing =
        DenseMatrix.backedBy(
            100_000,
            2,
            (first, count, into) -> {
              if (first > 90_000) {
                throw new UncheckedIOException(new IOException("No space left on device"));
              }
            });
    assertRefused(() -> MatrixFiles.write(path, failing), name, "No space left");
    assertThat(path).hasContent("old");
    try (Stream<Path> files = Files.list(folder)) {
      assertThat(files).containsExactly(path);
    }
  }

  @Test
  void refusesABadDestination() {
    assertRefused(() -> MatrixFiles.checkWritable(folder.resolve("x.txt")), ".npy or .csv");
    assertRefused(
        () -> MatrixFiles.checkWritable(folder.resolve("absent/x.csv")), "does not exist");
    assertRefused(
        () -> MatrixFiles.write(folder.resolve("x.csv"), new double[2], List.of("a")),
        "1 name for 2 rows");
  }
}
