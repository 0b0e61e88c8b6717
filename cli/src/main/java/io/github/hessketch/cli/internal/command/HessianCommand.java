package io.github.hessketch.cli.internal.command;

import io.github.hessketch.cli.internal.InputFiles;
import io.github.hessketch.cli.internal.Subcommand;
import io.github.hessketch.cli.internal.option.ReadingOptions;
import io.github.hessketch.cli.internal.option.RunOptions;
import io.github.hessketch.cli.internal.option.SketchOptions;
import io.github.hessketch.cli.internal.output.ResultOptions;
import io.github.hessketch.cli.internal.output.SolveReport;
import io.github.hessketch.data.MatrixFiles;
import io.github.hessketch.data.NamedMatrix;
import io.github.hessketch.inference.Guard;
import io.github.hessketch.inference.HessianRegression;
import io.github.hessketch.inference.Solution;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.models.Sketch;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code hessketch hessian}. */
@Command(
    name = "hessian",
    description = {
      "Solve a Newton system A'A x = y without forming A'A (the paper's Algorithm 3).",
      "The sketch competes with a random one, and the better preconditions the iteration."
    },
    footer = {
      "  hessketch hessian a.npy y.npy -o x.npy",
      "  hessketch hessian a.npy y.npy --sketch load.safetensors --step stable --json"
    })
final class HessianCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "A", description = "The n x d matrix.")
  private @Nullable Path matrix;

  @Parameters(index = "1", paramLabel = "Y", description = "The right-hand side, d numbers.")
  private @Nullable Path rightSide;

  @Option(
      names = "--step",
      paramLabel = "RULE",
      description =
          "cg (conjugate gradients, the default); or gradient descent with the step stable, paper"
              + " (as listed there; it can diverge), or given numbers, as in 1,0.2.")
  private String step = "cg";

  @Option(
      names = "--guard",
      paramLabel = "HOW",
      description =
          "estimate (default): the named sketch competes with a random one; off: keep it.")
  private @Nullable Guard guard;

  @Option(
      names = "--tolerance",
      paramLabel = "T",
      description = "Bound on |A'A x - y| / |y| (default 1e-10); 0 asks for full precision.")
  private @Nullable Double tolerance;

  @Mixin RunOptions running = new RunOptions();

  @Mixin ResultOptions result = new ResultOptions();

  @ArgGroup(validate = false, heading = SketchOptions.HEADING, order = 1)
  SketchOptions sketches = new SketchOptions();

  @ArgGroup(validate = false, heading = ReadingOptions.HEADING, order = 2)
  ReadingOptions reading = new ReadingOptions();

  @Override
  protected int run() throws IOException {
    InputFiles.requireOneStandardInput(matrix, rightSide, sketches.file());
    result.check(matrix, rightSide, sketches.file());
    if (sketches.direct()) {
      refuse("--sketch", "to hessian as none: Algorithm 3 always sketches");
    }
    Optional<Sketch> named = sketches.open(this);
    HessianRegression solver = solver(named);
    int known = named.orElse(null) instanceof LearnedSketch learned ? learned.inputRows() : 0;
    long start = System.nanoTime();
    NamedMatrix a =
        MatrixFiles.readForInputRows(
            Objects.requireNonNull(matrix), reading.builder().build(), known);
    double[] y = readVector(Objects.requireNonNull(rightSide));
    double readSeconds = (System.nanoTime() - start) / 1e9;
    a.notes().forEach(this::note);
    Solution solution = solver.solve(a.matrix(), y);
    return result.deliver(SolveReport.ofSystem(a, solution, readSeconds), this);
  }

  private HessianRegression solver(Optional<Sketch> named) {
    HessianRegression.Builder builder = HessianRegression.builder().seed(running.seed);
    if (named.orElse(null) instanceof LearnedSketch learned && learned.rowKeys().isPresent()) {
      throw new InvalidInputException(
          "--sketch "
              + sketches.file()
              + " knows its rows by key, and hessian reads no keys; use a sketch that was trained without --row-key");
    }
    named.ifPresentOrElse(builder::sketch, () -> refuse("--guard", "without --sketch"));
    Optional.ofNullable(guard).ifPresent(builder::guard);
    switch (step.toLowerCase(Locale.ROOT)) {
      case "cg" -> {}
      case "stable" -> builder.stableSteps();
      case "paper" -> builder.paperSteps();
      default -> builder.fixedSteps(fixedSteps());
    }
    Optional.ofNullable(tolerance).ifPresent(builder::tolerance);
    Optional.ofNullable(running.maxIterations).ifPresent(builder::maxIterations);
    Optional.ofNullable(running.threads).ifPresent(builder::threads);
    return builder.build();
  }

  private double[] fixedSteps() {
    try {
      return Arrays.stream(step.split(",", -1)).mapToDouble(Double::parseDouble).toArray();
    } catch (NumberFormatException fault) {
      throw new InvalidInputException(
          "--step takes cg, stable, paper or numbers such as 1,0.2, not " + step, fault);
    }
  }

  private double[] readVector(Path file) {
    NamedMatrix read = MatrixFiles.read(file);
    read.notes().forEach(this::note);
    LocalMatrix y = read.matrix();
    if (y.rows() != 1 && y.columns() != 1) {
      throw new InvalidInputException(
          file + ": y must be one row or one column, but is " + y.rows() + " x " + y.columns());
    }
    return y.toEjml().data;
  }
}
