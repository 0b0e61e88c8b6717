package io.github.hessketch.cli.internal.option;

import io.github.hessketch.cli.internal.Subcommand;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.models.RandomSketch;
import io.github.hessketch.models.Sketch;
import io.github.hessketch.models.SketchSize;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which sketch to solve with. */
public final class SketchOptions {
  public static final String HEADING = "%nSketch:%n";

  @Option(
      names = "--sketch",
      paramLabel = "FILE|NAME",
      completionCandidates = Names.class,
      description =
          "A sketch file, or countsketch, sjlt, gaussian, leverage, or none for a direct solve."
              + " Default: the solver's choice.")
  @Nullable String choice;

  @Option(
      names = "--sketch-rows",
      paramLabel = "M",
      description = "A random sketch's rows: 54, or 6d for six per column. Alone it implies sjlt.")
  @Nullable SketchSize rows;

  @Option(
      names = "--sketch-nonzeros",
      paramLabel = "S",
      description = "The nonzeros in each column of sjlt (default 4).")
  @Nullable Integer nonzeros;

  /** What the shell offers for {@code --sketch}. */
  static final class Names implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return List.of("countsketch", "sjlt", "gaussian", "leverage", "none").iterator();
    }
  }

  /** The random sketch of this name, if it is one. */
  public static Optional<RandomSketch> randomSketch(String name) {
    return Optional.ofNullable(
        switch (name.toLowerCase(Locale.ROOT)) {
          case "countsketch" -> RandomSketch.countSketch();
          case "sjlt" -> RandomSketch.sjlt();
          case "gaussian" -> RandomSketch.gaussian();
          case "leverage" -> RandomSketch.leverage();
          default -> null;
        });
  }

  public boolean direct() {
    return "none".equalsIgnoreCase(choice);
  }

  /** The sketch file, if one is named. */
  public @Nullable Path file() {
    return choice == null || direct() || randomSketch(choice).isPresent() ? null : Path.of(choice);
  }

  /** The sketch that the user asked for; empty for a direct solve and for the solver's choice. */
  public Optional<Sketch> open(Subcommand command) {
    if (choice == null && rows == null && nonzeros == null) {
      return Optional.empty();
    }
    String name = choice == null ? "sjlt" : choice;
    if (!name.equalsIgnoreCase("sjlt")) {
      command.refuse("--sketch-nonzeros", "to --sketch " + name + ", only to sjlt");
    }
    if (direct()) {
      command.refuse("--sketch-rows", "to --sketch none");
      return Optional.empty();
    }
    Path file = file();
    if (file != null) {
      command.refuse("--sketch-rows", "to a sketch file, whose size was set in training");
      return Optional.of(load(file));
    }
    RandomSketch random =
        nonzeros == null ? randomSketch(name).orElseThrow() : RandomSketch.sjlt(nonzeros);
    return Optional.of(rows == null ? random : random.withRows(rows));
  }

  private static LearnedSketch load(Path file) {
    if (file.toString().isEmpty() || !Files.exists(file)) {
      throw new InvalidInputException(
          "--sketch "
              + file
              + ": no such file, and not one of countsketch, sjlt, gaussian, leverage or none");
    }
    return LearnedSketch.load(file);
  }
}
