package io.github.hessketch.data;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PipeTest extends FileTest {
  private static final Path STANDARD_INPUT = Path.of("-");

  private final InputStream original = System.in;

  @AfterEach
  void restoreStandardInput() {
    System.setIn(original);
  }

  private static Path piped(byte[] bytes) {
    System.setIn(new ByteArrayInputStream(bytes));
    return STANDARD_INPUT;
  }

  @ParameterizedTest
  @ValueSource(strings = {"plain.npy", "csr.npz", "coordinate.mtx"})
  void readsAnyFormatFromStandardInput(String name) {
    assertThat(rows(piped(fixture(name)))).isDeepEqualTo(REFERENCE);
    assertThat(rows(piped(gzip(fixture(name))))).isDeepEqualTo(REFERENCE);
  }

  @Test
  void aMappedArrayOutlastsItsCopy() {
    double[] values = IntStream.range(0, 1 << 20).asDoubleStream().toArray();
    Path path = piped(npy("<f8", false, "(1048576,)", doubles(values)));
    assertThat(MatrixFiles.read(path).matrix().column(0)).isEqualTo(values);
  }

  @Test
  void namesStandardInputInMessages() {
    assertRefused(piped("x,y\n1,2\n3,z\n".getBytes(UTF_8)), "standard input, line 3");
    assertRefused(piped(new byte[0]), "standard input", "empty");
    assertRefused(() -> RegressionData.read(STANDARD_INPUT, STANDARD_INPUT), "only one");
  }

  @Test
  @EnabledOnOs({OS.LINUX, OS.MAC})
  void readsANamedPipeButNoDevice() throws Exception {
    Path pipe = folder.resolve("pipe");
    assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor()).isZero();
    CompletableFuture<Path> writer =
        CompletableFuture.supplyAsync(() -> file("pipe", "x;y\n1,5;2\n"));
    assertThat(rows(pipe)).isDeepEqualTo(new double[][] {{1.5, 2}});
    writer.join();
    assertRefused(Path.of("/dev/zero"), "device");
  }
}
