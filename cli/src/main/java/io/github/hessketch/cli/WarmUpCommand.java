package io.github.hessketch.cli;

import picocli.CommandLine.Command;

/** Loads the classes that a solve needs, while the launcher records them for class-data sharing. */
@Command(name = "warm-up", hidden = true)
final class WarmUpCommand extends Subcommand {
  @Override
  int run() {
    return ExitCode.SUCCESS;
  }
}
