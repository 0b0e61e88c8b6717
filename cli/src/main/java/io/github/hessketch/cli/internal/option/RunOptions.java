package io.github.hessketch.cli.internal.option;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The limits and the seed of an iteration, which {@code solve} and {@code hessian} share. */
public class RunOptions {
  @Option(
      names = "--max-iterations",
      paramLabel = "N",
      description = "Stop after N (default 1000), with the best iterate and exit code 3.")
  public @Nullable Integer maxIterations;

  @Option(names = "--threads", paramLabel = "N", description = "Default: one per core.")
  public @Nullable Integer threads;

  @Option(names = "--seed", paramLabel = "N", description = "Seeds random sketches (default 0).")
  public long seed;
}
