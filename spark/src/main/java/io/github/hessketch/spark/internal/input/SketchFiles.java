package io.github.hessketch.spark.internal.input;

import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.support.IoFaults;
import io.github.hessketch.models.LearnedSketch;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;

/** Loads a learned sketch from wherever a Spark job keeps its files. */
public final class SketchFiles {
  /** Two characters or more, so that a Windows drive is no scheme. */
  private static final Pattern URI = Pattern.compile("[a-zA-Z][a-zA-Z0-9+.-]+:/.*");

  private SketchFiles() {}

  /** Reads a path on the driver, or a URI of a Hadoop file system. */
  public static LearnedSketch load(String location, SparkSession session) {
    if (!URI.matcher(location).matches()) {
      return LearnedSketch.load(Path.of(location));
    }
    try {
      Path copy = Files.createTempFile("hessketch", ".safetensors");
      try {
        download(location, session.sparkContext().hadoopConfiguration(), copy);
        return LearnedSketch.load(copy);
      } catch (InvalidInputException e) {
        throw new InvalidInputException(
            String.valueOf(e.getMessage()).replace(copy.toString(), location), e);
      } finally {
        Files.deleteIfExists(copy);
      }
    } catch (IOException e) {
      throw IoFaults.unreadable(location, e);
    }
  }

  private static void download(String location, Configuration hadoop, Path copy)
      throws IOException {
    var remote = new org.apache.hadoop.fs.Path(location);
    try (InputStream in = remote.getFileSystem(hadoop).open(remote);
        OutputStream out = Files.newOutputStream(copy)) {
      in.transferTo(out);
    }
  }
}
