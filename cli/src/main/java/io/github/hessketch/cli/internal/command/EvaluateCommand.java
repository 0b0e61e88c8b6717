package io.github.hessketch.cli.internal.command;

import io.github.hessketch.cli.internal.ExitCode;
import io.github.hessketch.cli.internal.InputFiles;
import io.github.hessketch.cli.internal.Subcommand;
import io.github.hessketch.cli.internal.Text;
import io.github.hessketch.cli.internal.option.FamilyOptions;
import io.github.hessketch.cli.internal.option.LossOptions;
import io.github.hessketch.cli.internal.option.ModelOptions;
import io.github.hessketch.cli.internal.option.ReportOptions;
import io.github.hessketch.cli.internal.option.SetOptions;
import io.github.hessketch.data.Family;
import io.github.hessketch.inference.Problem;
import io.github.hessketch.inference.RowLoss;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.models.RandomSketch;
import io.github.hessketch.models.internal.SketchNames;
import io.github.hessketch.training.evaluation.Evaluator;
import io.github.hessketch.training.evaluation.internal.Baselines;
import io.github.hessketch.training.evaluation.internal.measure.TestSet;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code hessketch evaluate}. */
@Command(
    name = "evaluate",
    description = {
      "Say whether a learned sketch pays, beside every other way to solve.",
      "It leaves out the problems that the sketch was trained on."
    },
    footer = {
      "  hessketch evaluate load.csv --window 9 --sketch load.safetensors --report load.html",
      "  hessketch evaluate next-month.npy --sketch load.safetensors --l1-radius 15 --json"
    })
final class EvaluateCommand extends Subcommand {
  @Mixin FamilyOptions family = new FamilyOptions();

  @Option(
      names = "--sketch",
      required = true,
      paramLabel = "FILE",
      description = "A sketch file. Repeat it to compare several; the verdict is on the first.")
  List<Path> sketchFiles = new ArrayList<>();

  @Option(
      names = "--baselines",
      paramLabel = "LIST",
      split = ",",
      hideParamSyntax = true,
      description = "From gaussian, countsketch, sjlt (the default three) and leverage.")
  List<String> baselines = new ArrayList<>();

  @Option(names = "--trials", paramLabel = "N", description = "Repeats (default 5).")
  private @Nullable Integer trials;

  @Option(
      names = "--problems",
      paramLabel = "N",
      description = "The most problems to use (default 80, and down to 3 for large ones).")
  private @Nullable Integer problems;

  @Option(
      names = "--iterations",
      paramLabel = "K",
      description = "Unit steps for the paper's rate (default: the sketch's rounds, or 7).")
  private @Nullable Integer iterations;

  @Option(names = "--tolerance", paramLabel = "T", description = "Of each solve (default 1e-10).")
  private @Nullable Double tolerance;

  @Option(names = "--intercept", description = "Fit an intercept in each problem.")
  private boolean intercept;

  @Option(
      names = "--training-seconds",
      paramLabel = "S",
      description = "How long training took, to say after how many solves it is repaid.")
  private @Nullable Double trainingSeconds;

  @Option(names = "--seed", paramLabel = "N", description = "Seeds random sketches (default 0).")
  private long seed;

  @Mixin ReportOptions report = new ReportOptions();

  @ArgGroup(validate = false, heading = LossOptions.HEADING, order = 1)
  LossOptions losses = new LossOptions();

  @ArgGroup(validate = false, heading = ModelOptions.HEADING, order = 2)
  ModelOptions model = new ModelOptions();

  @ArgGroup(validate = false, heading = SetOptions.HEADING, order = 3)
  SetOptions sets = new SetOptions();

  @Override
  protected int run() throws IOException {
    model.check(this);
    model.path().ifPresent(t -> refuse("--" + t.name(), "to evaluate with several values or auto"));
    Path[] inputs =
        Stream.concat(Stream.of(family.path(), family.targets()), sketchFiles.stream())
            .toArray(Path[]::new);
    report.check(inputs);
    report.check(sets.files().toArray(Path[]::new));
    report.check(model.files().toArray(Path[]::new));
    InputFiles.requireOneStandardInput(inputs);
    RowLoss loss = losses.build(this);
    Evaluator.Builder evaluator = evaluator().loss(loss);
    LearnedSketch sketch = InputFiles.load(sketchFiles.get(0), LearnedSketch::load);
    Map<String, LearnedSketch> others = new LinkedHashMap<>();
    for (Path file : sketchFiles.subList(1, sketchFiles.size())) {
      others.put(Text.printable(file.toString()), InputFiles.load(file, LearnedSketch::load));
    }
    // The complement, so that the same --seed draws other features than it did in training.
    Family opened = family.open(loss, ~seed);
    opened.notes().forEach(this::note);
    Function<Problem, Problem> inSet =
        sets.read(opened.columns()).andThen(model.readFactors(opened.columns(), List.of()));
    // Kernel features are too ill-conditioned to be fitted without a ridge.
    double ridge = family.isKernel() && !given("--ridge") ? TestSet.recorded(sketch, "ridge") : 0;
    evaluator.model(
        plain ->
            model.applyFixedTo(
                inSet.apply((intercept ? plain.withIntercept() : plain).withRidge(ridge))));
    report.deliver(evaluator.build().evaluate(sketch, others, opened), this);
    return ExitCode.SUCCESS;
  }

  private Evaluator.Builder evaluator() {
    Evaluator.Builder builder = Evaluator.builder().seed(seed).listener(err()::println);
    Optional.ofNullable(trials).ifPresent(builder::trials);
    Optional.ofNullable(problems).ifPresent(builder::problems);
    Optional.ofNullable(iterations).ifPresent(builder::iterations);
    Optional.ofNullable(tolerance).ifPresent(builder::tolerance);
    Optional.ofNullable(trainingSeconds).ifPresent(builder::trainingSeconds);
    if (!baselines.isEmpty()) {
      builder.baselines(baselines.stream().map(EvaluateCommand::baseline).toList());
    }
    return builder;
  }

  private static RandomSketch baseline(String name) {
    if (name.equalsIgnoreCase("sjlt")) {
      return RandomSketch.sjlt(Baselines.SJLT_NONZEROS);
    }
    return SketchNames.random(name)
        .orElseThrow(
            () ->
                new InvalidInputException(
                    "--baselines takes gaussian, countsketch, sjlt and leverage, not " + name));
  }
}
