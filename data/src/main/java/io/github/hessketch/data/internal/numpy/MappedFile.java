package io.github.hessketch.data.internal.numpy;

import io.github.hessketch.linalg.InvalidInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;

/**
 * A file that is mapped into memory, so that whatever is written to it changes the matrix.
 *
 * @param name what messages call it
 * @param path where it is
 * @param mapped its state when it was mapped
 */
record MappedFile(String name, Path path, BasicFileAttributes mapped) {
  /** A file that was deleted, or had another renamed over it, lives on unchanged in the map. */
  void requireUnchanged() {
    BasicFileAttributes now;
    try {
      now = Files.readAttributes(path, BasicFileAttributes.class);
    } catch (IOException deleted) {
      return;
    }
    if (Objects.equals(now.fileKey(), mapped.fileKey())
        && (now.size() != mapped.size()
            || !now.lastModifiedTime().equals(mapped.lastModifiedTime()))) {
      throw new InvalidInputException(
          name
              + " was rewritten while it was in use, and a large .npy file is read in place; start again, and replace such a file by renaming a new one over it");
    }
  }
}
