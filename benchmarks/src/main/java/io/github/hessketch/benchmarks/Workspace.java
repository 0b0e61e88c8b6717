package io.github.hessketch.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** A temporary folder, and the other processes with which a suite exchanges files in it. */
public final class Workspace implements AutoCloseable {
  private static final String PYTHON = System.getenv().getOrDefault("PYTHON", "/usr/bin/python3");

  /** A process did not start or did not succeed, so that its row cannot be measured. */
  public static final class ProcessFailure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    ProcessFailure(String message) {
      super(message);
    }
  }

  public final Path folder;

  public Workspace() {
    try {
      folder = Files.createTempDirectory("hessketch");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns the command that runs one of this package's Python scripts. */
  public List<Object> python(String script, List<?> arguments) {
    Path copy = folder.resolve(script);
    try (InputStream in = Objects.requireNonNull(Workspace.class.getResourceAsStream(script))) {
      Files.write(copy, in.readAllBytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    List<Object> command = new ArrayList<>(List.of(PYTHON, copy));
    command.addAll(arguments);
    return command;
  }

  /** Runs a command to its end, and returns what it printed. */
  public static String run(List<?> command, String... unsetVariables) {
    ProcessBuilder builder = new ProcessBuilder(command.stream().map(String::valueOf).toList());
    builder.environment().keySet().removeAll(List.of(unsetVariables));
    try {
      Process process = builder.redirectError(ProcessBuilder.Redirect.INHERIT).start();
      String printed = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
      int code = process.onExit().join().exitValue();
      if (code != 0) {
        throw new ProcessFailure(
            printed.isEmpty()
                ? command.get(0) + " exited with " + code
                : printed.split("\n", 2)[0]);
      }
      return printed;
    } catch (IOException e) {
      throw new ProcessFailure(String.valueOf(e.getMessage()));
    }
  }

  @Override
  public void close() {
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.toList()) {
        Files.delete(file);
      }
      Files.delete(folder);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
