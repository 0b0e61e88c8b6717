package io.github.hessketch.cli.internal;

import io.github.hessketch.linalg.InvalidInputException;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** What every subcommand shares: its streams, the layout of its help, and refusing an option. */
@Command(
    sortOptions = false,
    abbreviateSynopsis = true,
    parameterListHeading = "%n",
    footerHeading = "%nExamples:%n")
public abstract class Subcommand implements Callable<Integer> {
  @Spec private @Nullable CommandSpec spec;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      order = Integer.MAX_VALUE,
      description = "Show this help.")
  boolean help;

  /** Does the work and returns an {@link ExitCode}. Bad input is thrown, not printed. */
  protected abstract int run() throws IOException;

  @Override
  public final Integer call() throws IOException {
    return run();
  }

  /** Where results go. */
  public final PrintWriter out() {
    return parser().getOut();
  }

  /** Where progress and warnings go. */
  public final PrintWriter err() {
    return parser().getErr();
  }

  /** Tells the user, on stderr, something that was done to their input. */
  public final void note(String message) {
    err().println("note: " + Text.printable(message));
  }

  /** Tells the user, on stderr, something that bears on the result. */
  public final void warn(String message) {
    err().println("warning: " + Text.printable(message));
  }

  /** Whether the user typed this option. */
  public final boolean given(String option) {
    return parser().getParseResult().hasMatchedOption(option);
  }

  /** If the user typed this option, fails with "OPTION does not apply REASON". */
  public final void refuse(String option, String reason) {
    if (given(option)) {
      throw new InvalidInputException(option + " does not apply " + reason);
    }
  }

  /** The command as it was typed, without its quotes. */
  public final String commandLine() {
    return "hessketch " + String.join(" ", parser().getParseResult().originalArgs());
  }

  /** Refuses two of these options that name the same file, as one would replace the other. */
  public final void requireDistinctFiles(String... options) {
    Map<Path, String> seen = new HashMap<>();
    for (String option : options) {
      Path file = parser().getParseResult().<@Nullable Path>matchedOptionValue(option, null);
      String other = file == null ? null : seen.put(file.toAbsolutePath().normalize(), option);
      if (other != null) {
        throw new InvalidInputException(other + " and " + option + " both name " + file);
      }
    }
  }

  public final CommandLine parser() {
    return Objects.requireNonNull(spec).commandLine();
  }
}
