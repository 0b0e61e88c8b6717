package io.github.hessketch.cli.internal.option;

import io.github.hessketch.cli.internal.OutputFiles;
import io.github.hessketch.cli.internal.Subcommand;
import io.github.hessketch.inference.Problem;
import io.github.hessketch.inference.Solution;
import io.github.hessketch.inference.Solver;
import io.github.hessketch.inference.SolverSession;
import io.github.hessketch.inference.internal.preconditioner.SketchFromFactor;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.models.SketchSize;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The sketch that {@code solve} learns from its own factor. */
public final class SavedSketch {
  static final String OPTION = "--save-sketch";

  @Option(
      names = OPTION,
      paramLabel = "FILE",
      description =
          "Also learn a sketch for later problems on the same rows. It takes --sketch-rows and"
              + " --keep-rows; by default it has the size of the fastest solve.")
  private @Nullable Path file;

  private @Nullable SolverSession session;

  /** Fails now if it could not be written later. */
  public void check(@Nullable Path... inputs) throws IOException {
    OutputFiles.requireWritable(file, inputs);
  }

  /** Solves a path. Of a single problem, it keeps the factor if a sketch is to be learned. */
  public List<Solution> solve(Solver solver, List<Problem> problems) {
    if (file == null || problems.size() > 1) {
      return solver.solvePath(problems);
    }
    session = solver.session();
    return List.of(session.solve(problems.get(0)));
  }

  /** Says that none is learned, if one was asked for, because the time is up. */
  public void decline(Subcommand command) {
    if (file != null) {
      command.note("the time limit has passed, so no sketch was saved to " + file);
    }
  }

  /**
   * Learns and writes it if that was asked for, solving {@code last} unless its factor was kept.
   */
  public void save(Solver solver, Supplier<Problem> last, SketchOptions sizes, Subcommand command) {
    if (file == null) {
      return;
    }
    command.out().flush();
    if (session == null) {
      session = solver.session();
      session.solve(last.get());
    }
    LearnedSketch sketch =
        sizes.rows == null ? session.learnSketch() : session.learnSketch(sizes.rows);
    Optional<SketchSize> kept = Optional.ofNullable(sizes.keep).flatMap(SketchOptions::keptRows);
    kept.map(sketch::withKeptRows).orElse(sketch).save(file);
    command.err().println("a sketch of " + sketch.sketchRows() + " rows is in " + file);
    if (sketch.metadata().containsKey(SketchFromFactor.DIRECT_IS_FASTER)) {
      command.note("a direct solve of this shape should be faster than one with that sketch");
    }
  }
}
