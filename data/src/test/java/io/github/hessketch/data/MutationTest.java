package io.github.hessketch.data;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Damaged files either read or raise our own input error. */
class MutationTest extends FileTest {
  private static final int TRIALS = Integer.getInteger("hessketch.mutations", 400);
  private static final String[] TOKENS = {
    "0",
    "-1",
    "99999999999",
    "1e999",
    "nan",
    "\n",
    "\r",
    " ",
    "\t",
    ",",
    ";",
    ":",
    "\"",
    "#",
    "%",
    ".",
    "(",
    ")",
    "'",
    "\0",
    "\377",
    "x"
  };

  static Stream<Arguments> samples() {
    Stream<Arguments> binary =
        Stream.of(
                "plain.npy",
                "version2.npy",
                "version3.npy",
                "family.npy",
                "csr.npz",
                "stored.npz",
                "array.mtx",
                "coordinate.mtx")
            .map(name -> Arguments.of(name, fixture(name)));
    Stream<Arguments> text =
        Stream.of(
            text(
                "a.csv",
                "Title\n\nsite,x,y\n\"a, b\",1.5,2\nc,3,\"4,000.5\"\n# note\nTotal,4.5,4002.5\n"),
            text("b.csv", "sep=;\n;x;y\n0;1,5;2\n1;1.000,25;NA\n"),
            text("c.txt", "# x y\n1 2.5\n\"3\"  4\n"),
            text("d.csv", "y\n1,5\n2\n"),
            text("e.csv", "x, y\n \"1\", 2\n3, \"4\" \n"),
            text("a.svm", "1 qid:1 1:0.5 3:2 # c\n-1\n1 2:1e3\n"),
            text("svm", "1 1:0.5 3:2\n-1 2:1\n"),
            text("skew.mtx", "%%MatrixMarket matrix array real skew-symmetric\n3 3\n1\n2\n3\n"),
            Arguments.of("wide.csv", "x\ty\n1\t2\n".getBytes(StandardCharsets.UTF_16)),
            Arguments.of("a.npy.gz", gzip(fixture("plain.npy"))),
            Arguments.of("a.csv.gz", gzip("x,y\n1,2\n".getBytes(UTF_8))));
    return Stream.concat(binary, text);
  }

  private static Arguments text(String name, String text) {
    return Arguments.of(name, text.getBytes(UTF_8));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("samples")
  void survivesDamageToTheFile(String name, byte[] sample) {
    SplittableRandom random = new SplittableRandom(name.hashCode());
    int refused = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
      refused += isRefused(name, mutate(sample, random), random) ? 1 : 0;
    }
    assertThat(refused).isPositive();
  }

  /** The zip's checksums would stop any other damage before it reached the sparse formats. */
  @ParameterizedTest
  @ValueSource(strings = {"csr.npz", "csc.npz", "coo.npz", "dia.npz", "bsr.npz"})
  void survivesDamageInsideASoundArchive(String name) throws IOException {
    SplittableRandom random = new SplittableRandom(name.hashCode());
    int refused = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      try (ZipInputStream in = new ZipInputStream(new ByteArrayInputStream(fixture(name)));
          ZipOutputStream out = new ZipOutputStream(bytes)) {
        int damaged = random.nextInt(5);
        for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
          byte[] member = in.readAllBytes();
          if (damaged-- == 0) {
            member[member.length - 1 - random.nextInt(Math.max(1, member.length - 128))] =
                (byte) random.nextInt(-1, 8);
            member = trial % 3 == 0 ? mutate(member, random) : member;
          }
          out.putNextEntry(new ZipEntry(entry.getName()));
          out.write(member);
        }
      }
      refused += isRefused(name, bytes.toByteArray(), random) ? 1 : 0;
    }
    assertThat(refused).isBetween(1, TRIALS - 1);
  }

  private boolean isRefused(String name, byte[] bytes, SplittableRandom random) {
    Path path = file(name, bytes);
    ReadOptions.Builder options =
        options().dropMissing(random.nextBoolean()).transpose(random.nextInt(4) == 0);
    switch (random.nextInt(8)) {
      case 0 -> options.header(random.nextBoolean());
      case 1 -> options.target("2");
      case 2 -> options.skipLines(1);
      default -> {}
    }
    try {
      LocalMatrix matrix =
          name.startsWith("family")
              ? Family.read(path, options.build()).matrix(0)
              : MatrixFiles.read(path, options.build()).matrix();
      matrix.copyRow(matrix.rowCount() - 1, new double[matrix.columns()]);
      return false;
    } catch (InvalidInputException e) {
      assertThat(e.getMessage()).doesNotContain("\n", "Exception");
      return true;
    } catch (RuntimeException e) {
      throw new AssertionError("on " + HexFormat.of().formatHex(bytes), e);
    }
  }

  private static byte[] mutate(byte[] sample, SplittableRandom random) {
    StringBuilder bytes = new StringBuilder(new String(sample, ISO_8859_1));
    for (int edits = random.nextInt(1, 4); edits > 0 && !bytes.isEmpty(); edits--) {
      int at = random.nextInt(bytes.length());
      int end = Math.min(bytes.length(), at + random.nextInt(1, 12));
      String token = TOKENS[random.nextInt(TOKENS.length)];
      switch (random.nextInt(6)) {
        case 0 -> bytes.setCharAt(at, (char) (bytes.charAt(at) ^ (1 << random.nextInt(8))));
        case 1 -> bytes.insert(at, token);
        case 2 -> bytes.replace(at, Math.min(bytes.length(), at + token.length()), token);
        case 3 -> bytes.delete(at, end);
        case 4 -> bytes.insert(at, bytes.substring(at, end));
        default -> bytes.setLength(at);
      }
    }
    return bytes.toString().getBytes(ISO_8859_1);
  }
}
