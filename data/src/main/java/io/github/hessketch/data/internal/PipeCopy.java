package io.github.hessketch.data.internal;

import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.support.IoFaults;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Saves what comes through a pipe in a temporary file that only this user can read. */
final class PipeCopy {
  /** The bits of a POSIX file mode that give the type, and their value for a character device. */
  private static final int TYPE = 0xf000;

  private static final int DEVICE = 0x2000;

  private PipeCopy() {}

  static Path of(Path pipe) throws IOException {
    if (InputFile.isStandardInput(pipe)) {
      return of(pipe, System.in);
    }
    if (pipe.getFileSystem().supportedFileAttributeViews().contains("unix")
        && ((int) Files.getAttribute(pipe, "unix:mode") & TYPE) == DEVICE) {
      throw new InvalidInputException(pipe + ": this is a device, and a file or a pipe is needed");
    }
    try (InputStream in = Files.newInputStream(pipe)) {
      return of(pipe, in);
    }
  }

  private static Path of(Path pipe, InputStream in) throws IOException {
    Path copy = null;
    try {
      copy = Files.createTempFile("hessketch-", ".pipe");
      copy.toFile().deleteOnExit();
      // An endless pipe must not fill the disk.
      long room = Files.getFileStore(copy).getUsableSpace() / 2;
      try (OutputStream out = Files.newOutputStream(copy)) {
        byte[] buffer = new byte[1 << 16];
        for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
          room -= read;
          if (room < 0) {
            throw new IOException("it takes more than half of the free space");
          }
          out.write(buffer, 0, read);
        }
      }
      return copy;
    } catch (IOException e) {
      if (copy != null) {
        delete(copy);
      }
      throw new InvalidInputException(
          InputFile.nameOf(pipe)
              + ": cannot be copied to the temporary folder "
              + System.getProperty("java.io.tmpdir")
              + ": "
              + IoFaults.reason(e)
              + "; save it as a file, or set -Djava.io.tmpdir",
          e);
    }
  }

  static void delete(Path copy) {
    try {
      Files.deleteIfExists(copy);
    } catch (IOException stillMapped) {
      // Windows keeps a file while it is mapped; it is tried again when the JVM exits.
    }
  }
}
