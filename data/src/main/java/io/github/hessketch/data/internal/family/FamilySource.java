package io.github.hessketch.data.internal.family;

import io.github.hessketch.data.internal.Matrices;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import java.util.List;
import java.util.function.IntFunction;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * Where a family's problems come from.
 *
 * @param size how many there are
 * @param rows the rows of each
 * @param columns the columns of each matrix
 * @param overlap problems this near in the sequence, or nearer, share data
 * @param matrices loads a matrix
 * @param targets loads a fresh copy of a problem's targets, if there are any
 * @param notes what was left out or assumed
 * @param roster which rows each problem has, or null if all have all rows and no keys
 */
public record FamilySource(
    int size,
    int rows,
    int columns,
    int overlap,
    IntFunction<? extends LocalMatrix> matrices,
    @Nullable IntFunction<DMatrixRMaj> targets,
    List<String> notes,
    @Nullable Roster roster) {

  public FamilySource {
    if (size < 1 || rows < 1 || columns < 1) {
      throw new InvalidInputException(
          "a family cannot have " + size + " problems of " + rows + " x " + columns);
    }
    notes = List.copyOf(notes);
  }

  public FamilySource(
      int size,
      int rows,
      int columns,
      int overlap,
      IntFunction<? extends LocalMatrix> matrices,
      @Nullable IntFunction<DMatrixRMaj> targets,
      List<String> notes) {
    this(size, rows, columns, overlap, matrices, targets, notes, null);
  }

  public FamilySource withTargets(IntFunction<DMatrixRMaj> loader) {
    return new FamilySource(size, rows, columns, overlap, matrices, loader, notes, roster);
  }

  /** Keeps only the rows that every problem has, if they have no keys and are this many. */
  public FamilySource forInputRows(int inputRows) {
    if (roster == null || roster.keys() != null || inputRows >= rows) {
      return this;
    }
    int[] complete = roster.neverDropped(size, rows);
    if (complete.length != inputRows) {
      return this;
    }
    return new FamilySource(
        size,
        inputRows,
        columns,
        overlap,
        index -> Matrices.rows(matrix(index), complete),
        targets == null
            ? null
            : index -> Matrices.rows(LocalMatrix.of(targetsOf(index)), complete).toEjml(),
        notes);
  }

  public LocalMatrix matrix(int index) {
    LocalMatrix matrix = matrices.apply(index);
    if (matrix.rowCount() != rows || matrix.columns() != columns) {
      throw new InvalidInputException(
          "matrix "
              + (index + 1)
              + " is "
              + matrix.rowCount()
              + " x "
              + matrix.columns()
              + ", but the family's are "
              + rows
              + " x "
              + columns);
    }
    return matrix;
  }

  public DMatrixRMaj targetsOf(int index) {
    if (targets == null) {
      throw new InvalidInputException("the family has no targets; name their column with --target");
    }
    DMatrixRMaj loaded = targets.apply(index);
    if (loaded.numRows != rows) {
      throw new InvalidInputException(
          "the targets of problem "
              + (index + 1)
              + " have "
              + loaded.numRows
              + " rows, but its matrix has "
              + rows);
    }
    return loaded;
  }
}
