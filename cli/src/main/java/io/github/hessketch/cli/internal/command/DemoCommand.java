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
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.models.RandomSketch;
import io.github.hessketch.models.SketchSize;
import io.github.hessketch.training.Method;
import io.github.hessketch.training.SketchTrainer;
import io.github.hessketch.training.TrainingResult;
import io.github.hessketch.training.Validation;
import io.github.hessketch.training.evaluation.Evaluator;
import io.github.hessketch.training.evaluation.internal.Baselines;
import io.github.hessketch.training.evaluation.internal.report.NumberText;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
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

  /**
   * The first widths train the sketch, the one before the last validates, and the last is solved.
   */
  private static final double[] WIDTHS = {1.8, 2.2, 1.9, 2.1, 2, 2.05, 1.95};

  private static final int PAST = WIDTHS.length - 1;
  private static final double RIDGE = 1e-3;

  @Option(names = "--steps", paramLabel = "N", description = "Gradient steps (default 250).")
  private int steps = 250;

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
    Path file = output != null ? output : temporaryFile();
    Family search = Synthetic.kernelSearch(ROWS, COLUMNS, WIDTHS, seed);
    tell("1. Synthetic data: a search over a kernel's width, on " + ROWS + " observations.");
    tell("   Each width is a ridge regression on " + COLUMNS + " new random features.");
    TrainingResult trained = train(search.range(0, PAST));
    LearnedSketch sketch = exportAndReload(trained.sketch(), file);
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

  private static Path temporaryFile() {
    try {
      Path file = Files.createTempFile("hessketch-demo", ".safetensors");
      file.toFile().deleteOnExit();
      return file;
    } catch (IOException e) {
      throw new InvalidInputException(
          "cannot write to the temporary folder "
              + System.getProperty("java.io.tmpdir")
              + "; name a file for the sketch with -o",
          e);
    }
  }

  private static Family inMemory(Family generated) {
    return Family.of(IntStream.range(0, generated.size()).mapToObj(generated::matrix).toList())
        .withTargets(generated::targets);
  }

  private static Problem ridgeRegression(Problem plain) {
    return plain.withIntercept().withRidge(RIDGE);
  }

  private TrainingResult train(Family past) {
    tell(
        "2. Training "
            + Method.CLUSTERED_VALUES
            + " on "
            + (PAST - 1)
            + " widths, and holding one out.");
    TrainingResult result;
    try (ProgressDisplay display = ProgressDisplay.on(err())) {
      result =
          SketchTrainer.builder()
              .method(Method.CLUSTERED_VALUES)
              .sketchRows(SketchSize.perColumn(4))
              .ridge(RIDGE)
              .steps(steps)
              .batchSize(1)
              .validationShare(1.0 / PAST)
              .seed(seed)
              .listener(display)
              .build()
              .train(past);
    }
    tell(
        "   It took "
            + NumberText.duration(result.seconds())
            + ", with "
            + steps
            + " gradient steps in DJL on "
            + result.device()
            + ".");
    double[] curve = result.sketch().diagnostics().get("validation_contractions");
    Validation figures = result.validation().orElseThrow();
    tell("   On a width that was held out, one pass of a solve leaves this share of the error:");
    tell(
        String.format(
            Locale.ROOT,
            "   %.2f with a CountSketch, %.3f with learned buckets, and %.3f with learned values too.",
            figures.countSketchContraction(),
            curve == null ? figures.contraction() : curve[0],
            figures.contraction()));
    return result;
  }

  private LearnedSketch exportAndReload(LearnedSketch sketch, Path file) throws IOException {

    sketch.save(file);
    String place = output != null ? output.toString() : "a temporary file";
    tell("3. Exported " + Files.size(file) + " bytes to " + place + ", and reloaded them.");
    return LearnedSketch.load(file);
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
