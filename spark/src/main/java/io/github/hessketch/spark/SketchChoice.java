package io.github.hessketch.spark;

import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.models.RandomSketch;
import io.github.hessketch.models.Sketch;
import io.github.hessketch.models.SketchSize;
import io.github.hessketch.models.internal.SketchNames;
import io.github.hessketch.spark.internal.input.SketchFiles;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;

/** Turns an estimator's params into the sketch that they name. */
final class SketchChoice {
  static final String AUTO = "auto";

  static final List<String> NAMES =
      Stream.concat(Stream.of(AUTO, SketchNames.NONE), SketchNames.RANDOM.stream()).toList();

  private SketchChoice() {}

  /** Returns nothing for a direct solve, and for the solver's own choice. */
  static Optional<Sketch> of(SolverParams params, SparkSession session) {
    Optional<RandomSketch> named = SketchNames.random(params.getSketch());
    String rows = params.getSketchRows();
    if (!rows.isEmpty() && named.isEmpty()) {
      throw new InvalidInputException(
          "sketchRows needs sketch to name a random sketch, such as countsketch");
    }
    if (!params.getSketchFile().isEmpty()) {
      return Optional.of(learned(params, session));
    }
    Optional<SketchSize> kept = keptRows(params);
    if (kept.isPresent() && params.getSketch().equals(SketchNames.NONE)) {
      throw new InvalidInputException("keepRows needs a sketch, but sketch is none");
    }
    return named
        .or(() -> kept.map(size -> RandomSketch.sjlt()))
        .map(sketch -> rows.isEmpty() ? sketch : sketch.withRows(SketchSize.parse(rows)))
        .map(sketch -> kept.map(sketch::withKeptRows).orElse(sketch));
  }

  private static LearnedSketch learned(SolverParams params, SparkSession session) {
    boolean keyed = !params.getRowKeyCol().isEmpty();
    if (params.getRowIndexCol().isEmpty() && !keyed) {
      throw new InvalidInputException(
          "a learned sketch needs rowIndexCol: a column with each row's index in the matrices that"
              + " it was trained on, counted from 0; or rowKeyCol, if it was trained with keys");
    }
    if (!params.getSketch().equals(AUTO)) {
      throw new InvalidInputException("sketch and sketchFile are both set; give one");
    }
    LearnedSketch stored = SketchFiles.load(params.getSketchFile(), session);
    if (stored.rowKeys().isPresent() != keyed || (keyed && !params.getRowIndexCol().isEmpty())) {
      throw new InvalidInputException(
          params.getSketchFile()
              + (stored.rowKeys().isPresent()
                  ? " was trained with keys, so set rowKeyCol and not rowIndexCol"
                  : " was trained without keys, so set rowIndexCol and not rowKeyCol"));
    }
    return params.getKeepRows().isEmpty()
        ? stored
        : keptRows(params).map(stored::withKeptRows).orElseGet(stored::withoutKeptRows);
  }

  private static Optional<SketchSize> keptRows(SolverParams params) {
    String text = params.getKeepRows().strip();
    return text.isEmpty() ? Optional.empty() : SketchNames.keptRows("keepRows", text);
  }
}
