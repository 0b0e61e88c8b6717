package io.github.hessketch.linalg.internal.support;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.ThreadLocalRandom;

/** Writes a file whole or not at all. */
public final class AtomicFiles {
  /** Produces a file's bytes. */
  @FunctionalInterface
  public interface Content {
    /** Writes the bytes; closing the stream is optional. */
    void writeTo(OutputStream out) throws IOException;
  }

  private AtomicFiles() {}

  /**
   * Writes beside the target, forces the bytes to disk, and renames. A link is followed. A device
   * or a pipe cannot be replaced, so it is written directly.
   */
  public static void write(Path target, Content content) throws IOException {
    boolean exists = Files.exists(target);
    if (exists && !Files.isRegularFile(target)) {
      writeStream(target, content);
      return;
    }
    Path real = exists ? target.toRealPath() : target.toAbsolutePath();
    long unique = ThreadLocalRandom.current().nextLong();
    Path partial = real.resolveSibling(".hessketch-" + Long.toHexString(unique) + ".part");
    try {
      Files.createFile(partial);
      if (exists && real.getFileSystem().supportedFileAttributeViews().contains("posix")) {
        Files.setPosixFilePermissions(partial, Files.getPosixFilePermissions(real));
      }
      writeStream(partial, content);
      try (FileChannel channel = FileChannel.open(partial, StandardOpenOption.WRITE)) {
        channel.force(true);
      }
      Files.move(partial, real, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(partial);
    }
  }

  private static void writeStream(Path file, Content content) throws IOException {
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file), 1 << 16)) {
      content.writeTo(out);
    }
  }
}
