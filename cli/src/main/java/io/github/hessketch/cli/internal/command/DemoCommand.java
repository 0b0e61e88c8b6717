package io.github.hessketch.cli.internal.command;

import io.github.hessketch.cli.internal.ExitCode;
import io.github.hessketch.cli.internal.OutputFiles;
import io.github.hessketch.cli.internal.Subcommand;
import io.github.hessketch.cli.internal.Text;
import io.github.hessketch.cli.internal.option.ReportOptions;
import io.github.hessketch.cli.internal.output.ProgressDisplay;
import io.github.hessketch.data.Family;
import io.github.hessketch.data.Synthetic;
import io.github.hessketch.inference.Problem;
import io.github.hessketch.inference.Solution;
import io.github.hessketch.inference.Solver;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.models.RandomSketch;
import io.github.hessketch.models.SketchSize;
import io.github.hessketch.training.Method;
import io.github.hessketch.training.SketchTrainer;
import io.github.hessketch.training.TrainingResult;
import io.github.hessketch.training.evaluation.Evaluator;
import io.github.hessketch.training.evaluation.internal.Baselines;
import io.github.hessketch.training.evaluation.internal.report.NumberText;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code hessketch demo}. */
@Command(
    name = "demo",
    description = "Train, export, reload, solve and compare, on a synthetic kernel search.",
    footer = {"  hessketch demo", "  hessketch demo -o demo.safetensors --report demo.html"})
final class DemoCommand extends Subcommand {
  /** Matrices of 192 MB, wide enough for a sketch to beat a direct solve. */
  private static final int ROWS = 30_000;

  private static final int COLUMNS = 800;

  /** The search's first widths train the sketch, and the last is solved with it. */
  private static final double[] WIDTHS = {1.8, 2.2, 2};

  private static final int PAST = WIDTHS.length - 1;
  private static final double RIDGE = 1e-3;

  /** The buckets give most of the gain, so a few steps on the values do. */
  private static final int STEPS = 5;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Keep the sketch file here.")
  private @Nullable Path output;

  @Option(names = "--seed", paramLabel = "N", description = "Seeds data and sketches (default 0).")
  private long seed;

  @Mixin ReportOptions report = new ReportOptions();

  @Override
  protected int run() throws IOException {
    OutputFiles.requireWritable(output);
    report.check(output);
    Family search = Synthetic.kernelSearch(ROWS, COLUMNS, WIDTHS, seed);
    tell("1. Synthetic data: a search over a kernel's width, on " + ROWS + " observations.");
    tell("   Each width is a ridge regression on " + COLUMNS + " new random features.");
    TrainingResult trained = train(search.range(0, PAST));
    LearnedSketch sketch = exportAndReload(trained.sketch());
    Family unseen = inMemory(search.range(PAST, WIDTHS.length));
    solve(sketch, unseen);
    tell("5. Timing it against every other way to solve that problem.");
    tell("");
    Evaluator evaluator =
        Evaluator.builder()
            .model(DemoCommand::ridgeRegression)
            // A CountSketch of this size is so poor here that the guard replaces it.
            .baselines(List.of(RandomSketch.sjlt(Baselines.SJLT_NONZEROS)))
            .trials(2)
            .trainingSeconds(trained.seconds())
            .seed(seed)
            .build();
    report.deliver(evaluator.evaluate(sketch, unseen), this);
    return ExitCode.SUCCESS;
  }

  private static Family inMemory(Family generated) {
    return Family.of(IntStream.range(0, generated.size()).mapToObj(generated::matrix).toList())
        .withTargets(generated::targets);
  }

  private static Problem ridgeRegression(Problem plain) {
    return plain.withIntercept().withRidge(RIDGE);
  }

  private TrainingResult train(Family past) {
    tell("2. Training " + Method.CLUSTERED_VALUES + " on the first " + past.size() + " widths.");
    TrainingResult result;
    try (ProgressDisplay display = ProgressDisplay.on(err())) {
      result =
          SketchTrainer.builder()
              .method(Method.CLUSTERED_VALUES)
              .sketchRows(SketchSize.perColumn(5))
              .ridge(RIDGE)
              .steps(STEPS)
              .batchSize(1)
              .validationShare(0)
              .seed(seed)
              .listener(display)
              .build()
              .train(inMemory(past));
    }
    tell(
        "   It took "
            + NumberText.duration(result.seconds())
            + ", with "
            + STEPS
            + " gradient steps in DJL on "
            + result.device()
            + ".");
    return result;
  }

  private LearnedSketch exportAndReload(LearnedSketch sketch) throws IOException {
    Path file = output != null ? output : Files.createTempFile("hessketch-demo", ".safetensors");
    try {
      sketch.save(file);
      String place = output != null ? output.toString() : "a temporary file";
      tell("3. Exported " + Files.size(file) + " bytes to " + place + ", and reloaded them.");
      return LearnedSketch.load(file);
    } finally {
      if (output == null) {
        Files.deleteIfExists(file);
      }
    }
  }

  private void solve(LearnedSketch sketch, Family future) {
    Problem problem = ridgeRegression(Problem.leastSquares(future.matrix(0), future.targets(0)));
    Solution fit = Solver.builder().sketch(sketch).build().solve(problem);
    tell(
        "4. An unseen width: "
            + Text.word(fit.status())
            + " in "
            + fit.passes()
            + " passes, with the "
            + fit.sketch()
            + " sketch and "
            + fit.kernels()
            + " kernels.");
  }

  private void tell(String line) {
    PrintWriter stream = report.json ? err() : out();
    stream.println(line);
    stream.flush();
  }
}
