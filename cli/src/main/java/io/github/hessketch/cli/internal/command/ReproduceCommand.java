package io.github.hessketch.cli.internal.command;

import io.github.hessketch.cli.internal.ExitCode;
import io.github.hessketch.cli.internal.Subcommand;
import io.github.hessketch.cli.internal.option.ReportOptions;
import io.github.hessketch.models.SketchSize;
import io.github.hessketch.training.Method;
import io.github.hessketch.training.evaluation.PaperExperiment;
import io.github.hessketch.training.evaluation.Reproducer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code hessketch reproduce}. */
@Command(
    name = "reproduce",
    description = {
      "Run the paper's experiments, and print our rates beside its own.",
      "The full protocol trains a few hundred sketches; the options below shorten it."
    },
    footer = {
      "  hessketch reproduce electric LD2011_2014.txt --report electric.html",
      "  hessketch reproduce ghg ghg_data/ --sketch-rows 6d --trials 1"
    })
final class ReproduceCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "NAME", description = "electric, ghg or tunnel.")
  private @Nullable PaperExperiment experiment;

  @Parameters(
      index = "1",
      paramLabel = "PATH",
      description = "The file or folder as UCI publishes it; electric also takes any panel.")
  private @Nullable Path data;

  @Option(
      names = "--sketch-rows",
      paramLabel = "LIST",
      split = ",",
      hideParamSyntax = true,
      description = "Only these sizes, as in 6d,10d.")
  List<SketchSize> sizes = new ArrayList<>();

  @Option(
      names = "--method",
      paramLabel = "LIST",
      split = ",",
      hideParamSyntax = true,
      description = "These training methods, in place of the paper's.")
  List<Method> methods = new ArrayList<>();

  @Option(
      names = "--trials",
      paramLabel = "N",
      description = "Of each sketch (the paper: 3 with learned values, else 5).")
  private @Nullable Integer trials;

  @Option(names = "--steps", paramLabel = "N", description = "Of each training (the paper: 1000).")
  private @Nullable Integer steps;

  @Option(names = "--seed", paramLabel = "N", description = "Default 0.")
  private long seed;

  @Option(names = "--device", paramLabel = "NAME", description = "auto (default), cpu or gpu[:i].")
  private @Nullable String device;

  @Mixin ReportOptions report = new ReportOptions();

  @Override
  protected int run() throws IOException {
    report.check(data);
    Reproducer.Builder builder =
        Reproducer.builder().sketchRows(sizes).methods(methods).seed(seed).listener(err()::println);
    Optional.ofNullable(trials).ifPresent(builder::trials);
    Optional.ofNullable(steps).ifPresent(builder::steps);
    Optional.ofNullable(device).ifPresent(builder::device);
    report.deliver(
        builder.build().reproduce(Objects.requireNonNull(experiment), Objects.requireNonNull(data)),
        this);
    return ExitCode.SUCCESS;
  }
}
