package io.github.hessketch.cli.internal;

import io.github.hessketch.data.internal.InputFile;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.support.IoFaults;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Lets standard input or a pipe stand for a model or a sketch, whose loaders need a file. */
public final class InputFiles {
  private InputFiles() {}

  /** Loads a file, or a temporary copy of a pipe. */
  public static <T> T load(Path file, Function<Path, T> loader) {
    boolean pipe = Files.exists(file) && !Files.isRegularFile(file) && !Files.isDirectory(file);
    if (!pipe && !InputFile.isStandardInput(file)) {
      return loader.apply(file);
    }
    try (InputFile copy = new InputFile(file)) {
      try {
        return loader.apply(copy.path());
      } catch (InvalidInputException fault) {
        throw new InvalidInputException(
            String.valueOf(fault.getMessage()).replace(copy.path().toString(), copy.name()), fault);
      }
    } catch (IOException fault) {
      throw IoFaults.unreadable(InputFile.nameOf(file), fault);
    }
  }

  /** Refuses {@code -} for several of a command's files. A null is an option that was not given. */
  public static void requireOneStandardInput(@Nullable Path... inputs) {
    int count = 0;
    for (Path input : inputs) {
      count += input != null && InputFile.isStandardInput(input) ? 1 : 0;
    }
    if (count > 1) {
      throw new InvalidInputException("standard input can stand for only one of the files");
    }
  }
}
