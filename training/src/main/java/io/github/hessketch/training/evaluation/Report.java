package io.github.hessketch.training.evaluation;

import java.nio.file.Path;

/** Findings in three forms: {@code toString()} for a terminal, JSON, and a page with plots. */
public sealed interface Report permits Evaluation, Reproduction {
  /** Everything as one JSON object. A figure that is undefined or infinite is null. */
  String toJson();

  /** Writes one self-contained HTML page, atomically. */
  void writeReport(Path file);
}
