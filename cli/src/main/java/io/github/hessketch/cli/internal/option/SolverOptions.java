package io.github.hessketch.cli.internal.option;

import io.github.hessketch.cli.internal.Subcommand;
import io.github.hessketch.inference.Guard;
import io.github.hessketch.inference.Solver;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.models.Sketch;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How {@code solve} iterates. */
public final class SolverOptions extends RunOptions {
  public static final String HEADING = "%nSolver:%n";

  @Option(
      names = "--tolerance",
      paramLabel = "T",
      description =
          "Bound on the estimated |A(x - x*)| / |b| (default 1e-10); 0 asks for full precision.")
  @Nullable Double tolerance;

  @Option(
      names = "--guard",
      paramLabel = "HOW",
      description =
          "How a bad sketch is found and replaced: iteration (default), estimate (the paper's"
              + " Algorithm 2) or off.")
  @Nullable Guard guard;

  @Option(
      names = "--unit-steps",
      description = "Run the paper's plain IHS: unit steps from zero, a new sketch in each.")
  boolean unitSteps;

  @Option(
      names = "--time-limit",
      paramLabel = "SECONDS",
      description = "Stop after this long, not counting the reading, and return the best iterate.")
  @Nullable Double timeLimit;

  public Solver build(SketchOptions sketches, Subcommand command) {
    Solver.Builder solver = Solver.builder().seed(seed);
    Optional<Sketch> sketch = sketches.open(command);
    sketch.ifPresent(solver::sketch);
    if (sketch.isEmpty()) {
      String reason = sketches.direct() ? "to --sketch none" : "without --sketch";
      command.refuse("--guard", reason);
      command.refuse("--unit-steps", reason);
    }
    if (sketches.direct()) {
      solver.direct();
    }
    if (unitSteps) {
      solver.unitSteps();
    }
    if (timeLimit != null) {
      if (!(timeLimit >= 0)) {
        throw new InvalidInputException(
            "--time-limit must be a number of seconds, at least 0, but is " + timeLimit);
      }
      solver.timeLimit(Duration.ofNanos((long) (timeLimit * 1e9)));
    }
    Optional.ofNullable(tolerance).ifPresent(solver::tolerance);
    Optional.ofNullable(maxIterations).ifPresent(solver::maxIterations);
    Optional.ofNullable(guard).ifPresent(solver::guard);
    Optional.ofNullable(threads).ifPresent(solver::threads);
    return solver.build();
  }
}
