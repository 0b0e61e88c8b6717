package io.github.hessketch.cli.internal.command;

import io.github.hessketch.cli.internal.Subcommand;
import io.github.hessketch.cli.internal.option.ModelOptions;
import io.github.hessketch.cli.internal.option.ReadingOptions;
import io.github.hessketch.cli.internal.option.SketchOptions;
import io.github.hessketch.cli.internal.option.SolverOptions;
import io.github.hessketch.cli.internal.output.ResultOptions;
import io.github.hessketch.cli.internal.output.SolveReport;
import io.github.hessketch.data.ReadOptions;
import io.github.hessketch.data.RegressionData;
import io.github.hessketch.inference.Problem;
import io.github.hessketch.inference.Solver;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code hessketch solve}. */
@Command(
    name = "solve",
    description = {
      "Fit a regression, directly or with a learned or random sketch.",
      "Several values for a radius or a penalty, as in 1,2,4, solve a warm-started path."
    },
    footer = {
      "  hessketch solve sales.csv --target revenue --intercept",
      "  hessketch solve a.npy b.npy --sketch load.safetensors --l1-radius 15 -o x.npy",
      "  hessketch solve clicks.libsvm --loss logistic --ridge 1 --json",
      "  hessketch solve a.mtx b.mtx --l1-penalty 100,10,1 -o path.csv"
    })
final class SolveCommand extends Subcommand {
  @Parameters(
      index = "0",
      paramLabel = "A",
      description = "The n x d matrix: .npy, sparse .npz, Matrix Market, LIBSVM or a table.")
  private @Nullable Path matrix;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "B",
      description = "The vector b or an n x k matrix, unless A's file holds it.")
  private @Nullable Path targets;

  @Option(
      names = "--target",
      paramLabel = "COLUMN",
      description = "Take b from A's file: a column's name or number, or a list of them.")
  private @Nullable String target;

  @Option(
      names = "--intercept",
      description = "Fit an intercept, which is never penalised and is not part of x.")
  private boolean intercept;

  @Option(names = "--weights", paramLabel = "FILE", description = "One weight for each row.")
  private @Nullable Path weights;

  @Mixin ResultOptions result = new ResultOptions();

  @ArgGroup(validate = false, heading = ModelOptions.HEADING, order = 1)
  ModelOptions model = new ModelOptions();

  @ArgGroup(validate = false, heading = SketchOptions.HEADING, order = 2)
  SketchOptions sketches = new SketchOptions();

  @ArgGroup(validate = false, heading = SolverOptions.HEADING, order = 3)
  SolverOptions solving = new SolverOptions();

  @ArgGroup(validate = false, heading = ReadingOptions.HEADING, order = 4)
  ReadingOptions reading = new ReadingOptions();

  @Override
  protected int run() throws IOException {
    model.check(this);
    result.check(matrix, targets, weights, sketches.file());
    Solver solver = solving.build(sketches, this);

    long start = System.nanoTime();
    RegressionData data = read();
    double readSeconds = (System.nanoTime() - start) / 1e9;
    data.notes().forEach(this::note);

    List<Problem> problems = model.applyTo(plainProblem(data));
    SolveReport fit = SolveReport.of(data, solver.solvePath(problems), model.path(), readSeconds);
    if (fit.last().rank() < data.a().columns()) {
      note(
          "some columns depend on others, to within rounding: the rank is "
              + fit.last().rank()
              + " of "
              + data.a().columns());
    }
    return result.deliver(fit, this);
  }

  private RegressionData read() {
    ReadOptions.Builder options = reading.builder();
    Optional.ofNullable(target).ifPresent(options::target);
    RegressionData.Builder files = RegressionData.builder(Objects.requireNonNull(matrix));
    Optional.ofNullable(targets).ifPresent(files::targets);
    Optional.ofNullable(weights).ifPresent(files::weights);
    return files.options(options.build()).build();
  }

  private Problem plainProblem(RegressionData data) {
    Problem problem = Problem.of(model.loss, data.a(), data.b());
    if (data.weights().isPresent()) {
      problem = problem.withWeights(data.weights().get());
    }
    return intercept ? problem.withIntercept() : problem;
  }
}
