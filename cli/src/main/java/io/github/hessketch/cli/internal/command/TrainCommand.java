package io.github.hessketch.cli.internal.command;

import io.github.hessketch.cli.internal.ExitCode;
import io.github.hessketch.cli.internal.InputFiles;
import io.github.hessketch.cli.internal.OutputFiles;
import io.github.hessketch.cli.internal.Subcommand;
import io.github.hessketch.cli.internal.option.FamilyOptions;
import io.github.hessketch.cli.internal.option.LossOptions;
import io.github.hessketch.cli.internal.option.SketchOptions;
import io.github.hessketch.cli.internal.output.ProgressDisplay;
import io.github.hessketch.data.Family;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.models.SketchSize;
import io.github.hessketch.training.Method;
import io.github.hessketch.training.Optimizer;
import io.github.hessketch.training.Precision;
import io.github.hessketch.training.SketchTrainer;
import io.github.hessketch.training.TrainingResult;
import io.github.hessketch.training.evaluation.internal.report.TrainingPage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code hessketch train}. Defaults and ranges are those of {@link SketchTrainer.Builder}. */
@Command(
    name = "train",
    description = "Learn a sketch from a family of past problems.",
    footer = {
      "  hessketch train load.csv --window 9 -o load.safetensors",
      "  hessketch train sales.csv --target price --kernel-features 1000 --kernel-width 1,4 -o k.safetensors",
      "  hessketch train past.npy --method heavy+values --rounds 7 -o paper.safetensors",
      "  hessketch train days/ --target clicked --loss logistic --rounds 5 -o clicks.safetensors",
      "  hessketch train june.npy --init may.safetensors -o june.safetensors",
      "  hessketch train large/ -o large.safetensors --metrics large.jsonl --resume"
    })
final class TrainCommand extends Subcommand {
  /** Near the small end of a search. A sketch that suits a small ridge also suits larger ones. */
  private static final double KERNEL_RIDGE = 1e-5;

  @Mixin FamilyOptions family = new FamilyOptions();

  @Option(
      names = {"-o", "--output"},
      required = true,
      order = 10,
      paramLabel = "FILE",
      description = "The sketch file to write.")
  private @Nullable Path output;

  @Option(
      names = "--method",
      order = 11,
      paramLabel = "NAME",
      description =
          "auto (default), values, heavy, heavy+values, heavy-by-norm, placed, placed+values,"
              + " clustered or clustered+values.")
  private @Nullable Method method;

  @Option(
      names = "--sketch-rows",
      order = 12,
      paramLabel = "M",
      description = "A number such as 54, or 6d (default: the size that solves fastest).")
  private @Nullable SketchSize sketchRows;

  @Option(
      names = "--keep-rows",
      order = 12,
      paramLabel = "H",
      description =
          "Have each solve also keep its H longest rows exactly, as in 16d (default: none, unless auto"
              + " chooses the size and finds that they save time).")
  private @Nullable String keptRows;

  @Option(
      names = "--rounds",
      order = 13,
      paramLabel = "K",
      description = "Learn K sketches, one for each iteration (default 1).")
  private @Nullable Integer rounds;

  @ArgGroup(validate = false, heading = LossOptions.HEADING, order = 30)
  LossOptions losses = new LossOptions();

  @Option(
      names = "--ridge",
      order = 15,
      paramLabel = "L",
      description = "The problems' ridge penalty (default 0, or 1e-5 with --kernel-features).")
  private @Nullable Double ridge;

  @Option(
      names = "--heavy-share",
      order = 16,
      paramLabel = "SHARE",
      description = "The share of the sketch for heavy rows (default 0.3).")
  private @Nullable Double heavyShare;

  @Option(
      names = "--steps",
      order = 17,
      paramLabel = "N",
      description = "Gradient steps (default 1000; on a CPU, auto takes fewer on large matrices).")
  private @Nullable Integer steps;

  @Option(
      names = "--time-limit",
      order = 17,
      paramLabel = "SECONDS",
      description = "End in about this time, and save the best sketch so far.")
  private @Nullable Double timeLimit;

  @Option(
      names = "--batch-size",
      order = 18,
      paramLabel = "N",
      description = "Problems in a step (default 20).")
  private @Nullable Integer batchSize;

  @Option(
      names = "--optimizer",
      order = 19,
      paramLabel = "NAME",
      description = "adam (default) or sgd.")
  private @Nullable Optimizer optimizer;

  @Option(
      names = "--learning-rate",
      order = 20,
      paramLabel = "RATE",
      description = "Default 0.02 for adam, and 0.1 for sgd or clustered rows.")
  private @Nullable Double learningRate;

  @Option(
      names = "--validation-share",
      order = 21,
      paramLabel = "SHARE",
      description = "The last problems, held apart to judge and to choose (default 0.2).")
  private @Nullable Double validationShare;

  @Option(
      names = "--no-refit",
      order = 21,
      description =
          "Keep auto from learning again with the validation problems once it has chosen.")
  private boolean noRefit;

  @Option(names = "--seed", order = 22, paramLabel = "N", description = "Default 0.")
  private @Nullable Long seed;

  @Option(
      names = "--device",
      order = 23,
      paramLabel = "NAME",
      description = "auto (default), cpu, gpu or gpu:INDEX.")
  private @Nullable String device;

  @Option(
      names = "--compare-cpu",
      order = 23,
      description = "Train once more on the CPU, and compare the two in values and in time.")
  private boolean compareCpu;

  @Option(
      names = "--dtype",
      order = 24,
      paramLabel = "TYPE",
      description = "The tensors' type: float64 or float32 (default: float32 for large matrices).")
  private @Nullable Precision dtype;

  @Option(
      names = "--init",
      order = 25,
      paramLabel = "FILE",
      description = "Fine-tune this sketch's values on the family.")
  private @Nullable Path init;

  @Option(
      names = "--metrics",
      order = 26,
      paramLabel = "FILE",
      description = "Write each step's figures as JSON Lines.")
  private @Nullable Path metrics;

  @Option(
      names = "--report",
      order = 26,
      paramLabel = "FILE",
      description =
          "Write an HTML page that plots the training loss and the validation contraction.")
  private @Nullable Path report;

  @Option(
      names = "--checkpoint",
      order = 27,
      paramLabel = "FILE",
      description = "Where the state is kept until the end (default: the output + .checkpoint).")
  private @Nullable Path checkpoint;

  @Option(
      names = "--checkpoint-every",
      order = 28,
      paramLabel = "N",
      description = "Steps between checkpoints (default 100; slow steps are saved every 30 s).")
  private @Nullable Integer checkpointEvery;

  @Option(
      names = "--resume",
      order = 29,
      description = "Go on from the checkpoint, if there is one. Repeat the other options.")
  private boolean resume;

  @Override
  protected int run() throws IOException {
    Path target = Objects.requireNonNull(output);
    Path state = Objects.requireNonNullElse(checkpoint, Path.of(target + ".checkpoint"));
    requireWritable(target, state);
    SketchTrainer.Builder builder = settings().checkpoint(state).resume(resume);
    Optional.ofNullable(metrics).ifPresent(builder::metrics);
    TrainingResult result;
    Family problems;
    try (ProgressDisplay display = ProgressDisplay.on(err())) {
      SketchTrainer trainer =
          builder
              .listener(display)
              .messages(
                  message -> {
                    display.wipe();
                    note(message);
                  })
              .build();
      problems = family.open(losses.build(this), Objects.requireNonNullElse(seed, 0L));
      problems.notes().forEach(this::note);
      err().println("training on " + problems);
      if (compareCpu) {
        // Or the first of the two runs would pay for loading the engine and compiling the code.
        settings().steps(1).build().train(problems);
      }
      result = trainer.train(problems);
    }
    result.sketch().withMetadata(family.provenance()).save(target);
    Files.deleteIfExists(state);
    result.toString().lines().forEach(out()::println);
    out().println("saved        " + target);
    if (report != null) {
      out().flush();
      TrainingPage.of(result).save(report);
      err().println("the report is in " + report);
    }
    if (compareCpu) {
      compare(result, settings().device("cpu").build().train(problems));
    }
    return ExitCode.SUCCESS;
  }

  private void compare(TrainingResult result, TrainingResult cpu) {
    double difference = 0;
    for (int round = 0; round < result.sketch().rounds(); round++) {
      double[] gaps = Vectors.plus(result.sketch().values(round), -1, cpu.sketch().values(round));
      difference = Math.max(difference, Vectors.largest(gaps));
    }
    out()
        .printf(
            Locale.ROOT,
            "on the CPU   %s in %.1f s, %.2f times as long as on %s%n",
            cpu.method(),
            cpu.seconds(),
            cpu.seconds() / result.seconds(),
            result.device());
    out()
        .printf(
            Locale.ROOT,
            "             the values differ by %.2g at most%s%n",
            difference,
            cpu.validation()
                .map(
                    figures ->
                        String.format(Locale.ROOT, "; contraction %.3g", figures.contraction()))
                .orElse(""));
  }

  private SketchTrainer.Builder settings() {
    SketchTrainer.Builder builder =
        SketchTrainer.builder().refit(!noRefit).loss(losses.build(this));
    Optional.ofNullable(method).ifPresent(builder::method);
    Optional.ofNullable(sketchRows).ifPresent(builder::sketchRows);
    if (keptRows != null) {
      SketchOptions.keptRows(keptRows).ifPresentOrElse(builder::keptRows, builder::withoutKeptRows);
    }
    Optional.ofNullable(rounds).ifPresent(builder::rounds);

    builder.ridge(Objects.requireNonNullElse(ridge, family.isKernel() ? KERNEL_RIDGE : 0));
    Optional.ofNullable(heavyShare).ifPresent(builder::heavyShare);
    Optional.ofNullable(steps).ifPresent(builder::steps);
    if (timeLimit != null) {
      if (!(timeLimit > 0)) {
        throw new InvalidInputException("--time-limit must be above 0 seconds, not " + timeLimit);
      }
      builder.timeLimit(Duration.ofNanos((long) Math.ceil(timeLimit * 1e9)));
    }
    Optional.ofNullable(batchSize).ifPresent(builder::batchSize);
    Optional.ofNullable(optimizer).ifPresent(builder::optimizer);
    Optional.ofNullable(learningRate).ifPresent(builder::learningRate);
    Optional.ofNullable(validationShare).ifPresent(builder::validationShare);
    Optional.ofNullable(seed).ifPresent(builder::seed);
    Optional.ofNullable(device).ifPresent(builder::device);
    Optional.ofNullable(dtype).ifPresent(builder::precision);
    Optional.ofNullable(checkpointEvery).ifPresent(builder::checkpointEvery);
    InputFiles.requireOneStandardInput(family.path(), family.targets(), init);
    Optional.ofNullable(init)
        .map(file -> InputFiles.load(file, LearnedSketch::load))
        .ifPresent(builder::init);

    return builder;
  }

  private void requireWritable(Path target, Path state) throws IOException {
    OutputFiles.requireWritable(target, family.path(), family.targets());
    OutputFiles.requireWritable(state, family.path(), family.targets(), init, target);
    OutputFiles.requireWritable(metrics, family.path(), family.targets(), init, target, state);
    OutputFiles.requireWritable(report, family.path(), family.targets(), init);
    List<Path> files =
        Stream.of(target, state, metrics, report)
            .filter(Objects::nonNull)
            .map(file -> file.toAbsolutePath().normalize())
            .toList();
    if (Set.copyOf(files).size() < files.size()) {
      throw new InvalidInputException(
          "the output, checkpoint, metrics and report need a file each");
    }
  }
}
