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
import io.github.hessketch.training.Method;
import io.github.hessketch.training.SketchTrainer;
import io.github.hessketch.training.TrainingResult;
import io.github.hessketch.training.evaluation.Evaluator;
import io.github.hessketch.training.evaluation.internal.report.NumberText;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code hessketch demo}. */
@Command(
    name = "demo",
    description = "Train, export, reload, solve and compare, on synthetic electricity loads.",
    footer = {"  hessketch demo", "  hessketch demo -o demo.safetensors --report demo.html"})
final class DemoCommand extends Subcommand {
  private static final int CLIENTS = 320;
  private static final int HOURS = 840;
  private static final int WINDOW = 9;
  private static final int ROUNDS = 5;
  private static final int STEPS = 200;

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
    Family.Split split = Family.panel(Synthetic.loadPanel(CLIENTS, HOURS, seed), WINDOW).split(0.2);
    tell(
        "1. Synthetic data: the hourly loads of " + CLIENTS + " clients over " + HOURS + " hours.");
    tell("   Each problem predicts an hour from the " + WINDOW + " before it.");
    LearnedSketch sketch = exportAndReload(train(split.training()));
    solve(sketch, split.validation());
    tell("5. Comparing with random sketches and a direct solve, on the later hours.");
    tell("");
    Evaluator evaluator = Evaluator.builder().problems(30).seed(seed).build();
    report.deliver(evaluator.evaluate(sketch, split.validation()), this);
    return ExitCode.SUCCESS;
  }

  private LearnedSketch train(Family past) {
    tell(
        "2. Training " + ROUNDS + " rounds of heavy+values on " + past.size() + " early problems.");
    TrainingResult result;
    try (ProgressDisplay display = ProgressDisplay.on(err())) {
      result =
          SketchTrainer.builder()
              .method(Method.HEAVY_VALUES)
              .rounds(ROUNDS)
              .steps(STEPS)
              .validationShare(0)
              .seed(seed)
              .listener(display)
              .build()
              .train(past);
    }
    tell("   It took " + NumberText.duration(result.seconds()) + " on " + result.device() + ".");
    return result.sketch();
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
    Problem problem = Problem.leastSquares(future.matrix(0), future.targets(0)).inL1Ball(1);
    Solution fit = Solver.builder().sketch(sketch).build().solve(problem);
    tell(
        "4. An unseen LASSO problem: "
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
