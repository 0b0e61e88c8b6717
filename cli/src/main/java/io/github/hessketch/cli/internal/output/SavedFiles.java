package io.github.hessketch.cli.internal.output;

import io.github.hessketch.cli.internal.OutputFiles;
import io.github.hessketch.cli.internal.Subcommand;
import io.github.hessketch.data.RegressionData;
import io.github.hessketch.inference.FittedModel;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What {@code solve} can write beside x: the model, and a page of plots. */
public final class SavedFiles {
  @Option(
      names = "--model",
      paramLabel = "FILE",
      description = "Save the fitted model as JSON, for 'hessketch predict'.")
  private @Nullable Path model;

  @Option(
      names = "--report",
      paramLabel = "FILE",
      description = "Plot a path or a cross-validation, in one self-contained HTML page.")
  private @Nullable Path page;

  /** Fails now if they could not be written later. */
  public void check(@Nullable Path... inputs) throws IOException {
    OutputFiles.requireWritable(model, inputs);
    OutputFiles.requireWritable(page, inputs);
  }

  /** Saves the model if that was asked for, converged or not; its metadata says which. */
  public void saveModel(SolveReport fit, RegressionData data, Subcommand command) {
    if (model == null) {
      return;
    }
    if (!fit.hasIterate()) {
      command.err().println("warning: there is no iterate, so no model was saved to " + model);
      return;
    }
    Map<String, String> metadata = new HashMap<>();
    metadata.put("command", command.commandLine());
    metadata.put("rows", Long.toString(data.a().rows()));
    fit.tuning()
        .ifPresent(tuning -> metadata.put(tuning.term().key(), "" + tuning.search().penalty()));
    FittedModel.Builder builder =
        FittedModel.builder(fit.last())
            .columnNames(data.columnNames())
            .targetNames(data.targetNames())
            .levels(data.levels())
            .labels(data.labels())
            .schema(data.schema())
            .metadata(metadata);
    fit.kernel().ifPresent(kernel -> builder.features(kernel.features()));
    data.offsetSource().ifPresent(builder::offset);
    data.exposureSource().ifPresent(builder::exposure);
    builder.build().save(model);
  }

  /** Draws the page if that was asked for. Call it last: it fails on a Java without fonts. */
  public void savePage(SolveReport fit, FitSubject subject, Subcommand command) {
    if (page != null) {
      command.out().flush();
      PathPage.save(fit, subject, page);
      command.err().println("the report is in " + page);
    }
  }
}
