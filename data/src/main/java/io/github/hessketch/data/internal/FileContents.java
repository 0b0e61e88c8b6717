package io.github.hessketch.data.internal;

import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.TableSchema;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a file gave, after transposing and selecting but with every row still in place.
 *
 * @param name the file, as messages call it
 * @param groups the features, and the columns for the other roles that the file fills
 * @param oneColumnIsVector false if the file itself distinguishes an n x 1 matrix from a vector
 * @param marks what a table says about its rows
 * @param notes what was left out or assumed
 * @param schema how the file was laid out
 */
public record FileContents(
    String name,
    Map<ColumnRole, ColumnGroup> groups,
    boolean oneColumnIsVector,
    RowMarks marks,
    List<String> notes,
    TableSchema schema) {
  static TableSchema plainSchema(int width, List<TableSchema.Column> columns) {
    return new TableSchema("", width, false, "", "", "", Optional.empty(), columns);
  }

  /** Takes the requested columns from a matrix that is already the right way up. */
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
    Map<ColumnRole, ColumnGroup> groups = new HashMap<>();
    TableSchema schema = plainSchema(matrix.columns(), List.of());
    if (options.request().selects()) {
      ColumnSelection selection =
          new ColumnSelection(source, options, FileColumns.ofNumbers(names, matrix.columns()));
      selection
          .roles()
          .forEach(
              (role, columns) ->
                  groups.put(
                      role, selection.group(role, Matrices.columns(matrix, columns), Map.of())));
      // New rows need no schema of their own, and may have millions of columns.
      schema =
          options.request().model() == null ? selection.schema(Map.of(), j -> List.of()) : schema;
    } else {
      groups.put(ColumnRole.FEATURES, new ColumnGroup(matrix, names, Map.of()));
    }
    return new FileContents(source.name(), groups, vector, RowMarks.none(), source.notes(), schema);
  }

  /** Transposes first, if the options ask for it. */
  public static FileContents orientAndSelect(
      InputFile source, LocalMatrix matrix, ReadSettings options) {
    LocalMatrix oriented = options.transpose() ? Matrices.transpose(matrix) : matrix;
    return select(source, oriented, List.of(), options, true);
  }

  public ColumnGroup features() {
    return Objects.requireNonNull(groups.get(ColumnRole.FEATURES));
  }

  public LocalMatrix matrix() {
    return features().values();
  }

  /** The columns of {@code --target}, or LIBSVM's labels. */
  public @Nullable ColumnGroup targets() {
    return groups.get(ColumnRole.TARGETS);
  }

  public FileContents with(ColumnRole role, LocalMatrix values) {
    Map<ColumnRole, ColumnGroup> changed = new HashMap<>(groups);
    changed.put(role, new ColumnGroup(values));
    return new FileContents(name, changed, oneColumnIsVector, marks, notes, schema);
  }

  public FileContents with(TableSchema complete) {
    return new FileContents(name, groups, oneColumnIsVector, marks, notes, complete);
  }

  /** These contents for a caller that takes no targets from the file. */
  public FileContents withoutLabels(ReadSettings options) {
    if (targets() == null || options.hasTarget()) {
      return this;
    }
    Map<ColumnRole, ColumnGroup> rest = new HashMap<>(groups);
    rest.remove(ColumnRole.TARGETS);
    List<String> noted = new ArrayList<>(notes);
    noted.add(name + ": ignored the labels");
    return new FileContents(name, rest, oneColumnIsVector, marks, noted, schema);
  }

  /** The rows with a NaN in any column. */
  public BitSet incompleteRows() {
    BitSet rows = new BitSet();
    groups.values().forEach(group -> rows.or(Matrices.rowsWithNaN(group.values())));
    return rows;
  }
}
