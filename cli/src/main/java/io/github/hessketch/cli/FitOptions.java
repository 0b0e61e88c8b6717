package io.github.hessketch.cli;

import io.github.hessketch.data.MatrixFiles;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where the result of {@code solve} and {@code hessian} goes. */
final class FitOptions {
  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Write x to a .npy or .csv file.")
  private @Nullable Path output;

  @Option(names = "--json", description = "Print one JSON object, and nothing else, on stdout.")
  private boolean json;

  void check(@Nullable Path... inputs) throws IOException {
    OutputFiles.requireWritable(output, inputs);
    if (output != null) {
      MatrixFiles.checkWritable(output);
    }
  }

  /** Saves and prints the fit, converged or not, and returns the exit code. */
  int deliver(Fit fit, Subcommand command) {
    for (String warning : fit.warnings()) {
      command.warn(warning);
    }
    if (output != null) {
      fit.save(output);
    }
    command.out().print(json ? FitJson.format(fit) : FitText.format(fit, output));
    return fit.converged() ? ExitCode.SUCCESS : ExitCode.NOT_CONVERGED;
  }
}
