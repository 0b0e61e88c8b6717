package io.github.hessketch.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The limits and the seed of an iteration, which {@code solve} and {@code hessian} share. */
class RunOptions {
  @Option(
      names = "--max-iterations",
      paramLabel = "N",
      description = "Stop after N (default 1000), with the best iterate and exit code 3.")
  @Nullable Integer maxIterations;

  @Option(names = "--threads", paramLabel = "N", description = "Default: one per core.")
  @Nullable Integer threads;

  @Option(names = "--seed", paramLabel = "N", description = "Seeds random sketches (default 0).")
  long seed;
}
