package io.github.hessketch.cli.internal.option;

import io.github.hessketch.cli.internal.OutputFiles;
import io.github.hessketch.cli.internal.Subcommand;
import io.github.hessketch.training.evaluation.Report;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where the findings of {@code evaluate}, {@code reproduce} and {@code demo} go. */
public final class ReportOptions {
  @Option(
      names = "--report",
      paramLabel = "FILE",
      description = "Also write one self-contained HTML page with plots.")
  private @Nullable Path page;

  @Option(names = "--json", description = "Print one JSON object, and nothing else, on stdout.")
  public boolean json;

  public void check(@Nullable Path... inputs) throws IOException {
    OutputFiles.requireWritable(page, inputs);
  }

  /** Prints first, so that a page which cannot be drawn or saved does not lose the figures. */
  public void deliver(Report report, Subcommand command) {
    command.out().print(json ? report.toJson() + System.lineSeparator() : report.toString());
    command.out().flush();
    if (page != null) {
      report.writeReport(page);
      command.err().println("the report is in " + page);
    }
  }
}
