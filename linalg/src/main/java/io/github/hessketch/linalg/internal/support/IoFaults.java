package io.github.hessketch.linalg.internal.support;

import io.github.hessketch.linalg.InvalidInputException;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.util.Objects;
import java.util.zip.ZipException;

/** Says in plain words why a file could not be read or written. */
public final class IoFaults {
  private IoFaults() {}

  /** Returns the error for a file, given by its path or another name, that could not be read. */
  public static InvalidInputException unreadable(Object file, IOException cause) {
    return new InvalidInputException(file + ": cannot be read: " + reason(cause), cause);
  }

  /** Returns the error for a file that could not be written. */
  public static InvalidInputException unwritable(Object file, IOException cause) {
    return new InvalidInputException(file + ": cannot be written: " + reason(cause), cause);
  }

  /** Returns the reason, after the file's name if the fault knows it. */
  public static String describe(IOException fault) {
    return fault instanceof FileSystemException named && named.getFile() != null
        ? named.getFile() + ": " + reason(fault)
        : reason(fault);
  }

  /** Returns the reason alone, on one line. */
  public static String reason(IOException fault) {
    if (fault instanceof NoSuchFileException) {
      return "no such file or folder";
    } else if (fault instanceof AccessDeniedException) {
      return "permission denied";
    } else if (fault instanceof NotDirectoryException) {
      return "not a folder";
    } else if (fault instanceof FileAlreadyExistsException) {
      return "a file of that name is in the way";
    } else if (fault instanceof EOFException) {
      return "the file ends too early; it is truncated";
    }
    // The file system's message is mostly a path, perhaps that of a temporary file.
    String given = fault instanceof FileSystemException f ? f.getReason() : fault.getMessage();
    String text = Objects.toString(given, "an input or output error").replaceAll("\\p{Cc}", " ");
    return fault instanceof ZipException ? "the compressed data is corrupt (" + text + ")" : text;
  }
}
