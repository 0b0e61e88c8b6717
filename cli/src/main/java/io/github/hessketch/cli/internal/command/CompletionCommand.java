package io.github.hessketch.cli.internal.command;

import io.github.hessketch.cli.internal.ExitCode;
import io.github.hessketch.cli.internal.Subcommand;
import picocli.AutoComplete;
import picocli.CommandLine.Command;

/** Prints the shell completion script. */
@Command(
    name = "completion",
    description = "Print a tab-completion script for bash and zsh.",
    footer = "  source <(hessketch completion)")
final class CompletionCommand extends Subcommand {
  @Override
  protected int run() {
    out().print(AutoComplete.bash("hessketch", Commands.parserFor()));
    return ExitCode.SUCCESS;
  }
}
