package io.github.hessketch.data.internal;

import io.github.hessketch.linalg.LocalMatrix;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a file gave, after transposing and selecting but with every row still in place.
 *
 * @param matrix the selected columns; a value that is missing and may be dropped is NaN
 * @param names their names, or none
 * @param targets the columns of {@code --target}, or LIBSVM's labels
 * @param targetNames their names, or none
 * @param oneColumnIsVector false if the file itself distinguishes an n x 1 matrix from a vector
 * @param emptyRows where a table had empty rows, counted among the empty and the filled ones
 * @param notes what was left out or assumed
 */
public record FileContents(
    LocalMatrix matrix,
    List<String> names,
    @Nullable LocalMatrix targets,
    List<String> targetNames,
    boolean oneColumnIsVector,
    BitSet emptyRows,
    List<String> notes) {

  /**
   * Applies {@code --columns} and {@code --target} to a matrix that is already the right way up.
   */
  public static FileContents select(
      InputFile source,
      LocalMatrix matrix,
      List<String> names,
      ReadSettings options,
      boolean vector) {
    if (matrix.rowCount() == 0 || matrix.columns() == 0) {
      throw source.error(
          "the matrix is empty (" + matrix.rowCount() + " x " + matrix.columns() + ")");
    }
    if (options.columns() == null && options.target() == null) {
      return new FileContents(matrix, names, null, List.of(), vector, new BitSet(), source.notes());
    }
    ColumnSelection selection =
        new ColumnSelection(source, options, names, matrix.columns(), new BitSet());
    int[] targets = selection.targets();
    return new FileContents(
        Matrices.columns(matrix, selection.features()),
        selection.names(selection.features()),
        targets.length == 0 ? null : Matrices.columns(matrix, targets),
        selection.names(targets),
        vector,
        new BitSet(),
        source.notes());
  }

  /** Transposes first, if the options ask for it. */
  public static FileContents orientAndSelect(
      InputFile source, LocalMatrix matrix, ReadSettings options) {
    LocalMatrix oriented = options.transpose() ? Matrices.transpose(matrix) : matrix;
    return select(source, oriented, List.of(), options, true);
  }

  public FileContents withTargets(LocalMatrix labels) {
    return new FileContents(matrix, names, labels, List.of(), oneColumnIsVector, emptyRows, notes);
  }

  public FileContents withoutLabels(Path path) {
    List<String> noted = new ArrayList<>(notes);
    noted.add(path + ": ignored the labels");
    return new FileContents(matrix, names, null, List.of(), oneColumnIsVector, emptyRows, noted);
  }

  /** The rows with a NaN in the matrix or the targets. */
  public BitSet incompleteRows() {
    BitSet rows = Matrices.rowsWithNaN(matrix);
    if (targets != null) {
      rows.or(Matrices.rowsWithNaN(targets));
    }
    return rows;
  }
}
