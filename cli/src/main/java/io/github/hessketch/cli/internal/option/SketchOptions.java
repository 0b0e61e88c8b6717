package io.github.hessketch.cli.internal.option;

import io.github.hessketch.cli.internal.InputFiles;
import io.github.hessketch.cli.internal.Subcommand;
import io.github.hessketch.data.internal.InputFile;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.models.RandomSketch;
import io.github.hessketch.models.Sketch;
import io.github.hessketch.models.SketchSize;
import io.github.hessketch.models.internal.SketchNames;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.Optional;
import java.util.stream.Stream;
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

  @Option(
      names = "--keep-rows",
      paramLabel = "H",
      description =
          "Also keep the H longest rows of A exactly: 500, or 16d. Alone it implies sjlt."
              + " Default: what the sketch file says, or 0.")
  @Nullable String keep;

  /** What the shell offers for {@code --sketch}. */
  static final class Names implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Stream.concat(SketchNames.RANDOM.stream(), Stream.of(SketchNames.NONE)).iterator();
    }
  }

  public boolean direct() {
    return SketchNames.NONE.equalsIgnoreCase(choice);
  }

  /** The sketch file, if one is named. */
  public @Nullable Path file() {
    return choice == null || direct() || SketchNames.random(choice).isPresent()
        ? null
        : Path.of(choice);
  }

  /** The sketch that the user asked for; empty for a direct solve and for the solver's choice. */
  public Optional<Sketch> open(Subcommand command) {
    Optional<SketchSize> kept = Optional.ofNullable(keep).flatMap(SketchOptions::keptRows);
    // With --save-sketch the sizes are the saved sketch's, so they need no sketch to solve with.
    boolean sizesSolve = !command.given(SavedSketch.OPTION);
    if (choice == null && nonzeros == null && !(sizesSolve && (rows != null || kept.isPresent()))) {
      return Optional.empty();
    }
    String name = choice == null ? "sjlt" : choice;
    if (!name.equalsIgnoreCase("sjlt")) {
      command.refuse("--sketch-nonzeros", "to --sketch " + name + ", only to sjlt");
    }
    Path file = file();
    if (sizesSolve && direct()) {
      command.refuse("--sketch-rows", "to --sketch none");
      command.refuse("--keep-rows", "to --sketch none");
    } else if (sizesSolve && file != null) {
      command.refuse("--sketch-rows", "to a sketch file, whose size was set in training");
    }
    if (direct()) {
      return Optional.empty();
    }
    if (file != null) {
      LearnedSketch learned = load(file);
      return Optional.of(
          keep == null
              ? learned
              : kept.map(learned::withKeptRows).orElseGet(learned::withoutKeptRows));
    }
    RandomSketch random =
        nonzeros == null ? SketchNames.random(name).orElseThrow() : RandomSketch.sjlt(nonzeros);
    RandomSketch sized = rows == null ? random : random.withRows(rows);
    return Optional.of(kept.map(sized::withKeptRows).orElse(sized));
  }

  /** Reads the value of {@code --keep-rows}; empty for 0. */
  public static Optional<SketchSize> keptRows(String text) {
    return SketchNames.keptRows("--keep-rows", text);
  }

  private static LearnedSketch load(Path file) {
    if (file.toString().isEmpty() || !(Files.exists(file) || InputFile.isStandardInput(file))) {
      throw new InvalidInputException(
          "--sketch "
              + file
              + ": no such file, and not one of "
              + String.join(", ", SketchNames.RANDOM)
              + " or none");
    }
    return InputFiles.load(file, LearnedSketch::load);
  }
}
