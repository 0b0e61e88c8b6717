package io.github.hessketch.training.evaluation.internal.report;

import io.github.hessketch.linalg.internal.support.AtomicFiles;
import io.github.hessketch.linalg.internal.support.IoFaults;
import java.io.IOException;
import java.nio.file.Path;

/** Saves a plot or a page, whole or not at all. */
public final class ReportFiles {
  private ReportFiles() {}

  public static void write(Path file, byte[] bytes) {
    try {
      AtomicFiles.write(file, out -> out.write(bytes));
    } catch (IOException fault) {
      throw IoFaults.unwritable(file, fault);
    }
  }
}
