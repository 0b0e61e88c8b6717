package io.github.hessketch.training.internal.journal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonObject;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.support.IoFaults;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;

/**
 * A JSON Lines file. Each line is one unbuffered write, so the file can be followed as it grows.
 */
final class MetricsFile implements AutoCloseable {
  private final Path path;
  private final RandomAccessFile file;
  private long length;

  /** Keeps the first bytes of the file: the steps that a resumed run will not take again. */
  MetricsFile(Path path, long kept) {
    this.path = path;
    try {
      file = new RandomAccessFile(path.toFile(), "rw");
      length = Math.min(kept, file.length());
      file.setLength(length);
      file.seek(length);
    } catch (IOException e) {
      throw failure(path, e);
    }
  }

  long length() {
    return length;
  }

  void append(JsonObject line) {
    byte[] bytes = (line + "\n").getBytes(UTF_8);
    try {
      file.write(bytes);
    } catch (IOException e) {
      throw failure(path, e);
    }
    length += bytes.length;
  }

  @Override
  public void close() {
    try {
      file.close();
    } catch (IOException e) {
      throw failure(path, e);
    }
  }

  private static InvalidInputException failure(Path path, IOException e) {
    return IoFaults.unwritable("the metrics file " + path, e);
  }
}
