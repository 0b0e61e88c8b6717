package io.github.hessketch.data.internal.read;

import io.github.hessketch.data.internal.InputFile;
import io.github.hessketch.data.internal.Messages;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.support.IoFaults;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Lists the data files of a folder. */
public final class Folders {
  private static final Set<String> DATA_EXTENSIONS =
      Set.of(
          "npy",
          "npz",
          "mtx",
          "mm",
          "libsvm",
          "svm",
          "svmlight",
          "csv",
          "tsv",
          "txt",
          "dat",
          "data");
  private static final Pattern DOCUMENT =
      Pattern.compile(
          "(?i)(?:readme|licen[cs]e|notes|thumbs|desktop)(?:\\..*)?|.*\\.(?:md|json|jsonl|html|pdf|png|safetensors)");
  private static final Pattern DIGITS = Pattern.compile("\\d+");

  private Folders() {}

  /**
   * The files in the order of their names, with day2 before day10. Hidden files are passed over;
   * documents, folders and other kinds of file are too, with a note.
   */
  public static List<Path> dataFiles(Path folder, List<String> notes) {
    List<Path> entries;
    try (Stream<Path> listing = Files.list(folder)) {
      entries =
          listing
              .filter(path -> !name(path).startsWith(".") && !name(path).startsWith("~$"))
              .map(path -> Map.entry(sortKey(path), path))
              .sorted(
                  Map.Entry.<String, Path>comparingByKey()
                      .thenComparing(Map.Entry.comparingByValue()))
              .map(Map.Entry::getValue)
              .toList();
    } catch (IOException e) {
      throw Files.isRegularFile(folder)
          ? new InvalidInputException(folder + ": this is a file, and a folder is needed", e)
          : IoFaults.unreadable(folder, e);
    }
    List<Path> candidates =
        entries.stream()
            .filter(path -> !Files.isDirectory(path) && !DOCUMENT.matcher(name(path)).matches())
            .toList();
    List<Path> known =
        candidates.stream()
            .filter(path -> DATA_EXTENSIONS.contains(InputFile.extension(path)))
            .toList();
    List<Path> files = 2 * known.size() >= candidates.size() ? known : candidates;
    if (files.isEmpty()) {
      throw new InvalidInputException(folder + ": the folder has no data files");
    }
    Set<Path> taken = new HashSet<>(files);
    List<String> ignored =
        entries.stream()
            .filter(path -> !taken.contains(path))
            .map(path -> Messages.quote(name(path)))
            .toList();
    if (!ignored.isEmpty()) {
      notes.add(folder + ": ignored " + Messages.list(ignored));
    }
    return files;
  }

  private static String name(Path path) {
    return String.valueOf(path.getFileName());
  }

  private static String sortKey(Path path) {
    return DIGITS
        .matcher(name(path))
        .replaceAll(
            digits -> "0".repeat(Math.max(0, 20 - digits.group().length())) + digits.group());
  }
}
