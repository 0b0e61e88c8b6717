package io.github.hessketch.cli.internal;

import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.support.IoFaults;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns whatever a command throws into one message and an exit code. */
public final class Failures {
  private static final long MEBIBYTE = 1 << 20;

  private Failures() {}

  public static int report(Throwable fault, PrintWriter err) {
    // Worker threads and DJL wrap what they catch, so the cause that the user can mend may be deep.
    for (Throwable cause = fault; cause != null; cause = cause.getCause()) {
      Optional<String> message = explain(cause);
      if (message.isPresent()) {
        err.println("hessketch: " + Text.printable(message.get()));
        return ExitCode.BAD_INPUT;
      }
    }
    err.println("hessketch: this is a bug; please report it with the trace below");
    fault.printStackTrace(err);
    return ExitCode.BUG;
  }

  private static Optional<String> explain(Throwable fault) {
    if (fault instanceof ParameterException usage) {
      return Optional.of(usage(usage));
    } else if (fault instanceof InvalidInputException) {
      String message = String.valueOf(fault.getMessage());
      return Optional.of(
          message.contains("-Xmx") ? message + " (JVM flags go in HESSKETCH_JAVA_OPTS)" : message);
    } else if (fault instanceof UncheckedIOException unchecked) {
      return Optional.ofNullable(unchecked.getCause()).map(IoFaults::describe);
    } else if (fault instanceof IOException checked) {
      return Optional.of(IoFaults.describe(checked));
    } else if (fault instanceof InvalidPathException path) {
      return Optional.of(path.getInput() + " is not a file name: " + path.getReason());
    } else if (fault instanceof OutOfMemoryError) {
      return Optional.of(outOfMemory());
    } else if (fault instanceof InternalError
        && String.valueOf(fault.getMessage()).contains("unsafe memory access")) {
      // Java may raise this some time after the read that caused it, past the reader's own check.
      return Optional.of(
          "a .npy file was rewritten, or its disk failed, while it was in use; start again, and replace such a file by renaming a new one over it");
    }
    return Optional.empty();
  }

  private static String usage(ParameterException fault) {
    String message = String.valueOf(fault.getMessage());
    if (fault instanceof UnmatchedArgumentException unmatched) {
      List<String> guesses = unmatched.getSuggestions();
      if (fault.getCommandLine().getParent() == null && !unmatched.isUnknownOption()) {
        message = "'" + unmatched.getUnmatched().get(0) + "' is not a command";
      }
      if (!guesses.isEmpty()) {
        message += "; did you mean " + guesses.get(0) + "?";
      }
    }
    if (message.startsWith("Missing required subcommand")) {
      message =
          "name a command: "
              + String.join(", ", fault.getCommandLine().getHelp().subcommands().keySet());
    }
    String command = fault.getCommandLine().getCommandSpec().qualifiedName();
    return message + " (see '" + command + " --help')";
  }

  // Large allocations are checked beforehand and state their size; here only a bound is known.
  private static String outOfMemory() {
    long heap = Runtime.getRuntime().maxMemory() / MEBIBYTE;
    return "out of memory: this needs more than the "
        + heap
        + " MB of heap that Java has; try HESSKETCH_JAVA_OPTS=-Xmx"
        + 2 * heap
        + "m";
  }
}
