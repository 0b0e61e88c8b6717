package io.github.hessketch.data;

import io.github.hessketch.data.internal.ColumnGroup;
import io.github.hessketch.data.internal.FileContents;
import io.github.hessketch.data.internal.Messages;
import io.github.hessketch.data.internal.family.Roster;
import io.github.hessketch.data.internal.numpy.NpyWriter;
import io.github.hessketch.data.internal.read.BoundsFile;
import io.github.hessketch.data.internal.read.Formats;
import io.github.hessketch.data.internal.read.ProblemFiles;
import io.github.hessketch.data.internal.table.TableWriter;
import io.github.hessketch.linalg.DenseMatrix;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.internal.support.AtomicFiles;
import io.github.hessketch.linalg.internal.support.IoFaults;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;

/**
 * Reads a matrix from any {@link FileFormat}, and writes .npy or CSV as the file's name says.
 *
 * <p>A write is atomic: the file has either its old contents or all of the new ones.
 */
public final class MatrixFiles {
  private MatrixFiles() {}

  /** Reads a matrix, detecting its format. */
  public static NamedMatrix read(Path path) {
    return read(path, ReadOptions.defaults());
  }

  /**
   * Reads a matrix without its targets, which {@link RegressionData} keeps. A large .npy file is
   * mapped into memory, and must not change while the matrix is in use.
   */
  public static NamedMatrix read(Path path, ReadOptions options) {
    return readForInputRows(path, options, 0);
  }

  /**
   * Reads a matrix for a sketch that knows this many rows by their place. If the file has that
   * many, a dropped row becomes a row of zeros, so that the others keep their places.
   */
  public static NamedMatrix readForInputRows(Path path, ReadOptions options, int inputRows) {
    FileContents file = Formats.read(path, options.settings).withoutLabels(options.settings);
    ProblemFiles files = new ProblemFiles(file, Map.of(), options.settings);
    ColumnGroup features = files.features();
    LocalMatrix matrix =
        files.rowsBeforeDropping() == inputRows
            ? Roster.spread(features.values(), files.places(), inputRows)
            : features.values();
    return new NamedMatrix(matrix, features.names(), files.notes());
  }

  /**
   * Reads bounds on the coefficients: one column or one line of numbers, which may be infinite.
   *
   * @param columnNames the coefficients' names, or none. If the file has names too, they must be
   *     the same, and the bounds are returned in this order
   */
  public static double[] readBounds(Path path, List<String> columnNames) {
    return BoundsFile.read(path, columnNames);
  }

  /** Writes a vector: shape (d) in .npy, one number a line in CSV. */
  public static void write(Path path, double[] vector) {
    write(path, vector, List.of());
  }

  /**
   * Writes a vector. CSV gets a header and a first column of {@code names}, unless there are none.
   */
  public static void write(Path path, double[] vector, List<String> names) {
    LocalMatrix column = DenseMatrix.wrap(vector, vector.length, 1);
    write(
        path,
        column,
        List.of(vector.length),
        names,
        names.isEmpty() ? List.of() : List.of("value"));
  }

  /** Writes a matrix row by row. A sparse one is written with its zeros. */
  public static void write(Path path, LocalMatrix matrix) {
    write(path, matrix, List.of(), List.of());
  }

  /** Writes a matrix. CSV keeps the names, and either list may be empty. */
  public static void write(
      Path path, LocalMatrix matrix, List<String> rowNames, List<String> columnNames) {
    write(path, matrix, List.of(matrix.rowCount(), matrix.columns()), rowNames, columnNames);
  }

  /** Writes a family's matrices, one at a time and without their targets, as a 3-D .npy. */
  public static void write(Path path, Family family) {
    checkWritable(path);
    if (!isNpy(path)) {
      throw new InvalidInputException(path + ": a family can only be written as .npy");
    }
    List<Integer> shape = List.of(family.size(), family.rows(), family.columns());
    atomically(path, out -> NpyWriter.write(out, shape, family.size(), family::matrix));
  }

  private static void write(
      Path path,
      LocalMatrix matrix,
      List<Integer> shape,
      List<String> rowNames,
      List<String> columnNames) {
    checkWritable(path);
    checkNames(rowNames, matrix.rowCount(), "row");
    checkNames(columnNames, matrix.columns(), "column");
    if (isNpy(path)) {
      atomically(path, out -> NpyWriter.write(out, shape, 1, index -> matrix));
    } else {
      atomically(path, out -> TableWriter.write(out, matrix, rowNames, columnNames));
    }
  }

  /** Refuses a path that cannot be written, so that a long computation need not be lost to it. */
  public static void checkWritable(Path path) {
    if (!isNpy(path) && !path.toString().toLowerCase(Locale.ROOT).endsWith(".csv")) {
      throw new InvalidInputException(path + ": the name of the output must end in .npy or .csv");
    }
    Path folder = path.toAbsolutePath().getParent();
    if (Files.isDirectory(path)) {
      throw new InvalidInputException(path + ": this is a folder");
    }
    if (folder == null || !Files.isDirectory(folder)) {
      throw new InvalidInputException(path + ": its folder does not exist");
    }
    if (!Files.isWritable(folder)) {
      throw new InvalidInputException(path + ": its folder cannot be written to");
    }
  }

  private static boolean isNpy(Path path) {
    return path.toString().toLowerCase(Locale.ROOT).endsWith(".npy");
  }

  private static void checkNames(List<String> names, int count, String what) {
    if (!names.isEmpty() && names.size() != count) {
      throw new InvalidInputException(
          Messages.count(names.size(), "name") + " for " + Messages.count(count, what));
    }
  }

  private static void atomically(Path path, AtomicFiles.Content content) {
    try {
      AtomicFiles.write(path, content);
    } catch (IOException e) {
      throw IoFaults.unwritable(path, e);
    } catch (UncheckedIOException e) {
      throw IoFaults.unwritable(path, Objects.requireNonNull(e.getCause()));
    }
  }
}
