package io.github.hessketch.data;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.io.TempDir;

/** What the tests of files share: a folder, ways to fill it, and ways to look at the results. */
abstract class FileTest {
  /** The matrix that the files under {@code numpy/} hold. */
  static final double[][] REFERENCE = {
    {1, 0, 2, 0}, {0, 0, 0, 0}, {3, 4, 0, 0}, {0, 5, 0, 6}, {7, 0, 0, 8}, {0, 0, 9, 0}
  };

  @TempDir Path folder;

  Path file(String name, String text) {
    return file(name, text.getBytes(UTF_8));
  }

  Path file(String name, byte[] bytes) {
    try {
      Files.createDirectories(folder.resolve(name).getParent());
      return Files.write(folder.resolve(name), bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static byte[] fixture(String name) {
    try (InputStream in = FileTest.class.getResourceAsStream("/numpy/" + name)) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static byte[] gzip(byte[] bytes) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return packed.toByteArray();
  }

  static byte[] npy(String type, boolean fortranOrder, String shape, byte[] data) {
    String header =
        "{'descr': '%s', 'fortran_order': %s, 'shape': %s, }\n"
            .formatted(type, fortranOrder ? "True" : "False", shape);
    return ByteBuffer.allocate(10 + header.length() + data.length)
        .order(ByteOrder.LITTLE_ENDIAN)
        .put("\223NUMPY\1\0".getBytes(ISO_8859_1))
        .putShort((short) header.length())
        .put(header.getBytes(ISO_8859_1))
        .put(data)
        .array();
  }

  static byte[] doubles(double... values) {
    ByteBuffer bytes = ByteBuffer.allocate(8 * values.length).order(ByteOrder.LITTLE_ENDIAN);
    bytes.asDoubleBuffer().put(values);
    return bytes.array();
  }

  static double[][] rows(LocalMatrix matrix) {
    double[][] rows = new double[matrix.rowCount()][matrix.columns()];
    for (int i = 0; i < rows.length; i++) {
      matrix.copyRow(i, rows[i]);
    }
    return rows;
  }

  static double[][] rows(Path path) {
    return rows(path, options());
  }

  static double[][] rows(Path path, ReadOptions.Builder options) {
    return rows(MatrixFiles.read(path, options.build()).matrix());
  }

  static ReadOptions.Builder options() {
    return ReadOptions.builder();
  }

  static void assertRefused(Path path, String... words) {
    assertRefused(path, options(), words);
  }

  static void assertRefused(Path path, ReadOptions.Builder options, String... words) {
    assertRefused(() -> MatrixFiles.read(path, options.build()), words);
  }

  static void assertRefused(Runnable action, String... words) {
    assertThatThrownBy(action::run)
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll(words);
  }
}
