package io.github.hessketch.data.internal.read;

import io.github.hessketch.data.internal.ColumnGroup;
import io.github.hessketch.data.internal.ColumnRole;
import io.github.hessketch.data.internal.FileContents;
import io.github.hessketch.data.internal.InputFile;
import io.github.hessketch.data.internal.Matrices;
import io.github.hessketch.data.internal.ReadSettings;
import io.github.hessketch.data.internal.RowMarks;
import io.github.hessketch.linalg.InvalidInputException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A matrix's file, and those that hold its targets, weights or offset, with their rows side by
 * side.
 */
public final class ProblemFiles {
  private final Map<ColumnRole, FileContents> files = new LinkedHashMap<>();
  private final FileContents matrix;
  private final Alignment alignment;

  /**
   * Reads the files. Under {@code --missing drop} the incomplete rows are left out or, for a model
   * to predict, stay in place with a NaN.
   *
   * @param matrix the matrix's file, already read
   * @param companions the other files, by the role that they fill
   */
  public ProblemFiles(FileContents matrix, Map<ColumnRole, Path> companions, ReadSettings options) {
    this.matrix = matrix;
    files.put(ColumnRole.FEATURES, matrix);
    for (Map.Entry<ColumnRole, Path> companion : companions.entrySet()) {
      files.put(companion.getKey(), companion(companion.getKey(), companion.getValue(), options));
    }
    alignment = new Alignment(List.copyOf(files.values()), options);
  }

  /** Refuses, before anything is read, files that cannot go together. */
  public static void check(Path a, Map<ColumnRole, Path> companions, ReadSettings options) {
    int piped = InputFile.isStandardInput(a) ? 1 : 0;
    for (Map.Entry<ColumnRole, Path> companion : companions.entrySet()) {
      ColumnRole role = companion.getKey();
      if (options.request().lists().containsKey(role)) {
        throw new InvalidInputException(
            role.option()
                + " comes from "
                + companion.getValue()
                + " or from a column, not from both");
      }
      piped += InputFile.isStandardInput(companion.getValue()) ? 1 : 0;
    }
    if (piped > 1) {
      throw new InvalidInputException("standard input can stand for only one of the files");
    }
  }

  private FileContents companion(ColumnRole role, Path path, ReadSettings options) {
    FileContents file = Formats.read(path, options.forCompanion(role));
    if (file.targets() != null) {
      throw new InvalidInputException(
          file.name() + ": a LIBSVM file holds a whole problem, not its targets or weights");
    }
    int rows = matrix.matrix().rowCount();
    if (file.matrix().rowCount() == 1 && rows > 1 && file.matrix().columns() == rows) {
      // A vector written along one line.
      ColumnGroup column = new ColumnGroup(Matrices.transpose(file.matrix()));
      return new FileContents(
          file.name(), Map.of(ColumnRole.FEATURES, column), true, RowMarks.none(), file.notes());
    }
    if (role != ColumnRole.TARGETS && file.matrix().columns() != 1) {
      throw new InvalidInputException(
          file.name() + ": " + role.option() + " takes one column, not " + file.matrix().columns());
    }
    return file;
  }

  /** The file that a role's columns come from. */
  public FileContents file(ColumnRole role) {
    return files.getOrDefault(role, matrix);
  }

  /** A role's columns, if it has any. */
  public @Nullable ColumnGroup group(ColumnRole role) {
    FileContents file = file(role);
    ColumnGroup group = files.containsKey(role) ? file.features() : file.groups().get(role);
    return group == null ? null : group.withValues(alignment.keep(file, group.values()));
  }

  public ColumnGroup features() {
    return Objects.requireNonNull(group(ColumnRole.FEATURES));
  }

  /** The one column of the weights or the offset, if there is one. */
  public double @Nullable [] vector(ColumnRole role) {
    ColumnGroup group = group(role);
    return group == null ? null : group.values().column(0);
  }

  public List<String> notes() {
    return alignment.notes();
  }
}
