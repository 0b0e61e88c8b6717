package io.github.hessketch.cli.internal.option;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The value of {@code --weights} or {@code --offset}: a file, or else a column of A's table. */
public final class FileOrColumn {
  private FileOrColumn() {}

  /** Hands the value, if there is one, to the builder's method for its kind. */
  public static void give(
      @Nullable String value, Consumer<Path> asFile, Consumer<String> asColumn) {
    Path file = file(value);
    if (file != null) {
      asFile.accept(file);
    } else if (value != null) {
      asColumn.accept(value);
    }
  }

  /**
   * A name that ends like a data file's is one even if it is missing, so that the error says so.
   */
  public static @Nullable Path file(@Nullable String value) {
    if (value == null) {
      return null;
    }
    try {
      Path path = Path.of(value);
      boolean exists = Files.exists(path) && !Files.isDirectory(path);
      return exists || value.matches("-|(?i).*\\.(np[yz]|[ct]sv|txt|mtx|dat|gz)") ? path : null;
    } catch (InvalidPathException notAFileName) {
      return null;
    }
  }
}
