package io.github.hessketch.cli;

import picocli.AutoComplete;
import picocli.CommandLine.Command;

/** Prints the shell completion script. */
@Command(
    name = "completion",
    description = "Print a tab-completion script for bash and zsh.",
    footer = "  source <(hessketch completion)")
final class CompletionCommand extends Subcommand {
  @Override
  int run() {
    out().print(AutoComplete.bash("hessketch", Commands.parserFor()));
    return ExitCode.SUCCESS;
  }
}
