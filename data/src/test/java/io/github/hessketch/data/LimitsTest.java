package io.github.hessketch.data;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.hessketch.data.internal.Limits;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;

/** The module's tests run in a heap of 256 MB, so none of these refusals may allocate much. */
class LimitsTest extends FileTest {
  private Path repeated(String name, String head, String unit, int megabytes) throws IOException {
    Path path = folder.resolve(name);
    byte[] block = unit.repeat((1 << 20) / unit.length()).getBytes(UTF_8);
    try (OutputStream file = Files.newOutputStream(path);
        OutputStream out = name.endsWith(".gz") ? new GZIPOutputStream(file) : file) {
      out.write(head.getBytes(ISO_8859_1));
      for (int i = 0; i < megabytes; i++) {
        out.write(block);
      }
    }
    return path;
  }

  @Test
  void refusesDeclaredSizesBeforeAllocating() {
    assertRefused(
        file("a.npy", "\223NUMPY\2\0\377\377\377\177{".getBytes(ISO_8859_1)), "header", "65536");
    assertRefused(
        file("a.npy", npy("<f8", false, "(2000000000, 2000000000, 9)", doubles(1))), "truncated");
    assertRefused(file("a.npy", npy("<f8", false, "(99999999999999999999,)", doubles(1))), "limit");
    assertRefused(file("a.gz", gzip(npy("<f8", false, "(20000000, 1000)", doubles(1)))), "unpack");
    assertRefused(
        file("a.mtx", "%%MatrixMarket matrix array real general\n1000000 1000\n1\n"), "truncated");
    assertRefused(
        file("a.mtx", "%%MatrixMarket matrix coordinate real general\n9 9 2000000000\n"),
        "truncated");
    assertRefused(
        file("a.mtx", "%%MatrixMarket matrix coordinate real general\n9 2000000000 0\n"),
        "10000000");
  }

  @Test
  void saysHowMuchHeapALargeProblemNeeds() throws IOException {
    assertRefused(
        file("a.mtx", "%%MatrixMarket matrix coordinate real general\n2000000000 9 0\n"),
        "MB",
        "-Xmx");
    assertRefused(repeated("a.csv", "", "7,3,5,1\n", 100), "MB", "-Xmx");
    assertRefused(repeated("a.svm", "", "1 1:1 2:1 3:1\n", 100), "MB", "-Xmx");
  }

  @Test
  void refusesEndlessLines() throws IOException {
    assertRefused(repeated("a.csv", "", "1", 10), "8000000");
    assertRefused(repeated("a.csv", "", "1,", 2), "250000 columns");
    assertRefused(repeated("a.csv", "1,2\n3,\"", "x\n", 10), "line 2", "never closed");
    assertRefused(repeated("a.csv", "1, \"a\"\n3, \"", "x\n", 10), "line 2", "never closed");
    assertRefused(repeated("a.svm", "1 1:", "1", 10), "8000000");
  }

  @Test
  void readsATableAtTheColumnLimit() {
    String row = "1.5,".repeat(Limits.TABLE_COLUMNS - 1) + "2\n";
    assertThat(rows(file("a.csv", row.repeat(6)))).hasDimensions(6, Limits.TABLE_COLUMNS);
  }

  @Test
  void stopsUnpackingABomb() throws IOException {
    String comment = "% " + "x".repeat(1000) + "\n";
    assertRefused(
        repeated("a.mtx.gz", "%%MatrixMarket matrix array real general\n", comment, 270),
        "200 times",
        "-Xmx");
  }
}
