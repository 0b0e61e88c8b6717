package io.github.hessketch.data.internal.family;

import io.github.hessketch.data.FileFormat;
import io.github.hessketch.data.internal.ColumnGroup;
import io.github.hessketch.data.internal.ColumnRole;
import io.github.hessketch.data.internal.FileContents;
import io.github.hessketch.data.internal.InputFile;
import io.github.hessketch.data.internal.LastLoaded;
import io.github.hessketch.data.internal.Matrices;
import io.github.hessketch.data.internal.Messages;
import io.github.hessketch.data.internal.ReadSettings;
import io.github.hessketch.data.internal.numpy.NpyArray;
import io.github.hessketch.data.internal.numpy.NpzReader;
import io.github.hessketch.data.internal.read.Folders;
import io.github.hessketch.data.internal.read.Formats;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.SparseMatrix;
import io.github.hessketch.linalg.internal.support.IoFaults;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** Opens the families that are stored as a 3-D array or as a folder. */
public final class FamilyFiles {
  private FamilyFiles() {}

  public static FamilySource open(Path path, ReadSettings options) {
    List<String> notes = new ArrayList<>();
    if (options.dropMissing() && !keyed(options)) {
      notes.add(
          "rows with missing values become rows of zeros, so that the others keep their places");
    }
    if (Files.isDirectory(path)) {
      List<Path> files = Folders.dataFiles(path, notes);
      return problems(
          files.size(),
          i -> Formats.read(files.get(i), options),
          i -> files.get(i).toString(),
          options,
          notes);
    }
    Stack stack = stack(path, options);
    if (stack == null || stack.array().shape().size() != 3) {
      throw new InvalidInputException(
          path
              + ": a family is a 3-D .npy or a folder of matrices; if this is a panel with a column for each time, pass --window, or for a kernel model's table, --kernel-features");
    }
    IntFunction<FileContents> slices =
        i ->
            FileContents.select(
                stack.source(), stack.slice(i, options.transpose()), List.of(), options, true);
    return problems(stack.size(), slices, i -> path + ", matrix " + (i + 1), options, notes);
  }

  private static boolean keyed(ReadSettings options) {
    return options.request().lists().containsKey(ColumnRole.KEYS);
  }

  /** Returns each problem's targets in the order of its own table. */
  public static IntFunction<DMatrixRMaj> targets(Path path, int size, int rows) {
    if (Files.isDirectory(path)) {
      List<Path> files = Folders.dataFiles(path, new ArrayList<>());
      if (files.size() != size) {
        throw new InvalidInputException(
            path
                + ": "
                + Messages.count(files.size(), "file")
                + " of targets for "
                + Messages.count(size, "problem"));
      }
      return i ->
          Formats.read(files.get(i), ReadSettings.DEFAULTS.forCompanion(ColumnRole.TARGETS))
              .matrix()
              .toEjml();
    }
    Stack stack = stack(path, ReadSettings.DEFAULTS);
    List<Integer> shape = stack == null ? List.of() : stack.array().shape();
    if (stack == null
        || shape.size() < 2
        || shape.size() > 3
        || !shape.subList(0, 2).equals(List.of(size, rows))) {
      throw new InvalidInputException(
          path
              + ": the targets must be a folder, or a .npy of shape ("
              + size
              + ", "
              + rows
              + ") or ("
              + size
              + ", "
              + rows
              + ", k)"
              + (stack == null ? "" : "; found " + shape));
    }
    return i -> stack.slice(i, false).toEjml();
  }

  private record Stack(InputFile source, NpyArray array) {
    int size() {
      return array.shape().get(0);
    }

    LocalMatrix slice(int index, boolean transpose) {
      return array.slice(source, index, transpose);
    }
  }

  /** The array in a .npy or .npz file, or null for text. */
  private static @Nullable Stack stack(Path path, ReadSettings options) {
    try (InputFile source = new InputFile(path)) {
      FileFormat format =
          options.format() != null
              ? options.format()
              : Formats.binaryFormat(source, Formats.head(source));
      if (format != FileFormat.NPY && format != FileFormat.NPZ) {
        return null;
      }
      Formats.refuseIdleOptions(source, format, options);
      return new Stack(
          source, format == FileFormat.NPY ? NpyArray.open(source) : NpzReader.array(source));
    } catch (IOException e) {
      throw IoFaults.unreadable(path, e);
    }
  }

  private static FamilySource problems(
      int size,
      IntFunction<FileContents> reader,
      IntFunction<String> place,
      ReadSettings options,
      List<String> notes) {
    FileContents first = reader.apply(0);
    notes.addAll(first.notes());
    Shape shape = Shape.of(first);
    List<String> names = first.features().names();
    List<String> targetNames = targetNames(first);
    IntFunction<FileContents> loader =
        new LastLoaded<>(
            index -> {
              FileContents contents = reader.apply(index);
              shape.check(Shape.of(contents), keyed(options), place.apply(index), place.apply(0));
              requireSameTargets(names, targetNames, contents, place.apply(index));
              return contents;
            });
    Function<FileContents, BitSet> dropped =
        contents -> options.dropMissing() ? contents.incompleteRows() : new BitSet();
    if (keyed(options)) {
      return KeyedTables.family(
          size,
          index -> {
            FileContents contents = loader.apply(index);
            return KeyedTables.Table.of(contents, dropped.apply(contents));
          },
          notes);
    }
    IntFunction<FileContents> complete =
        options.dropMissing()
            ? new LastLoaded<>(index -> zeroIncomplete(loader.apply(index)))
            : loader;
    IntFunction<DMatrixRMaj> targets =
        index -> Objects.requireNonNull(complete.apply(index).targets()).values().toEjml();
    return new FamilySource(
        size,
        shape.rows(),
        shape.columns(),
        0,
        index -> complete.apply(index).matrix(),
        shape.targets() == 0 ? null : targets,
        notes,
        options.dropMissing()
            ? new Roster(
                null, index -> Roster.inPlace(shape.rows(), dropped.apply(loader.apply(index))))
            : null);
  }

  private static List<String> targetNames(FileContents contents) {
    ColumnGroup targets = contents.targets();
    return targets == null ? List.of() : targets.names();
  }

  /** Names may differ from file to file, as dates do, but b and A must not trade columns. */
  private static void requireSameTargets(
      List<String> firstNames, List<String> firstTargets, FileContents other, String place) {
    if (!firstTargets.equals(targetNames(other))
        && !Collections.disjoint(firstNames, targetNames(other))
        && !Collections.disjoint(firstTargets, other.features().names())) {
      throw new InvalidInputException(
          place + " has its columns in another order than the first file; give --target by name");
    }
  }

  private record Shape(int rows, int columns, int targets, boolean sparse) {
    static Shape of(FileContents contents) {
      LocalMatrix matrix = contents.matrix();
      ColumnGroup targets = contents.targets();
      return new Shape(
          matrix.rowCount(),
          matrix.columns(),
          targets == null ? 0 : targets.values().columns(),
          matrix instanceof SparseMatrix);
    }

    void check(Shape other, boolean keyed, String place, String firstPlace) {
      boolean sameRows = keyed || other.rows == rows;
      if (!sameRows || other.columns != columns || other.targets != targets) {
        boolean libsvm = sparse && targets > 0 && sameRows;
        throw new InvalidInputException(
            place
                + " is "
                + other.describe()
                + ", but "
                + firstPlace
                + " is "
                + describe()
                + (libsvm
                    ? "; state the columns of LIBSVM files with --width"
                    : "; a family's matrices have one shape")
                + (sameRows ? "" : ", unless --row-key names a column that identifies the rows"));
      }
    }

    private String describe() {
      return rows
          + " x "
          + columns
          + (targets > 0 ? " with " + Messages.count(targets, "target") : "");
    }
  }

  /**
   * A row of zeros adds nothing to a Hessian. Its target stays, if it has one, to remain a valid
   * label.
   */
  private static FileContents zeroIncomplete(FileContents contents) {
    ColumnGroup targets = contents.targets();
    FileContents zeroed =
        contents.with(ColumnRole.FEATURES, zero(contents.matrix(), contents.incompleteRows()));
    return targets == null
        ? zeroed
        : zeroed.with(
            ColumnRole.TARGETS, zero(targets.values(), Matrices.rowsWithNaN(targets.values())));
  }

  private static LocalMatrix zero(LocalMatrix matrix, BitSet rows) {
    return rows.isEmpty()
        ? matrix
        : Matrices.rows(
            matrix,
            IntStream.range(0, matrix.rowCount())
                .map(i -> rows.get(i) ? Matrices.ZEROS : i)
                .toArray());
  }
}
