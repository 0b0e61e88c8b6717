package io.github.hessketch.cli.internal;

import io.github.hessketch.data.internal.InputFile;
import io.github.hessketch.linalg.InvalidInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Finds out before the work, rather than after it, that its result could not be saved. */
public final class OutputFiles {
  private OutputFiles() {}

  /**
   * Fails unless {@code output} can be created or replaced, and is none of {@code inputs}. Nothing
   * is written. A null stands for an option that was not given.
   */
  public static void requireWritable(@Nullable Path output, @Nullable Path... inputs)
      throws IOException {
    if (output == null) {
      return;
    }
    if (InputFile.isStandardInput(output)) {
      throw refusal(output, "it stands for standard input, and an output needs a file's name");
    }
    Path folder = output.toAbsolutePath().getParent();
    if (folder == null || Files.isDirectory(output)) {
      throw refusal(output, "it is a folder; name a file in it");
    }
    if (!Files.isDirectory(folder)) {
      throw refusal(output, "there is no folder " + folder);
    }
    if (Files.exists(output)) {
      requireReplaceable(output, inputs);
    }
    if (!Files.isWritable(folder)) {
      throw refusal(output, "the folder " + folder + " is read-only");
    }
  }

  private static void requireReplaceable(Path output, @Nullable Path[] inputs) throws IOException {
    if (!Files.isRegularFile(output)) {
      throw refusal(output, "it is not a regular file");
    }
    if (!Files.isWritable(output)) {
      throw refusal(output, "it is read-only");
    }
    for (Path input : inputs) {
      if (input != null && Files.exists(input) && Files.isSameFile(input, output)) {
        throw refusal(output, "it is also an input, which would be lost");
      }
    }
  }

  private static InvalidInputException refusal(Path output, String reason) {
    return new InvalidInputException("cannot write " + output + ": " + reason);
  }
}
