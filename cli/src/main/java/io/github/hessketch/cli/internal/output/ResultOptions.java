package io.github.hessketch.cli.internal.output;

import io.github.hessketch.cli.internal.ExitCode;
import io.github.hessketch.cli.internal.OutputFiles;
import io.github.hessketch.cli.internal.Subcommand;
import io.github.hessketch.data.MatrixFiles;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where the result of {@code solve} and {@code hessian} goes. */
public final class ResultOptions {
  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Write x to a .npy or .csv file.")
  private @Nullable Path output;

  @Option(names = "--json", description = "Print one JSON object, and nothing else, on stdout.")
  private boolean json;

  public void check(@Nullable Path... inputs) throws IOException {
    OutputFiles.requireWritable(output, inputs);
    if (output != null) {
      MatrixFiles.checkWritable(output);
    }
  }

  /** Saves and prints the fit, converged or not, and returns the exit code. */
  public int deliver(SolveReport fit, Subcommand command) {
    for (String warning : fit.warnings()) {
      command.warn(warning);
    }
    if (output != null) {
      fit.save(output);
    }
    command.out().print(json ? SolveJson.format(fit) : SolveText.format(fit, output));
    return fit.converged() ? ExitCode.SUCCESS : ExitCode.NOT_CONVERGED;
  }
}
