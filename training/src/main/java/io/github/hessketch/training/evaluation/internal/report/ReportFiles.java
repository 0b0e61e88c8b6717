package io.github.hessketch.training.evaluation.internal.report;

import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.support.AtomicFiles;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Saves a plot or a page, whole or not at all. */
public final class ReportFiles {
  private ReportFiles() {}

  public static void write(Path file, byte[] bytes) {
    try {
      AtomicFiles.write(file, out -> out.write(bytes));
    } catch (NoSuchFileException fault) {
      throw new InvalidInputException("cannot write " + file + ": there is no such folder", fault);
    } catch (IOException fault) {
      throw new InvalidInputException("cannot write " + file + ": " + fault.getMessage(), fault);
    }
  }
}
