package io.github.hessketch.inference.internal.penalty;

import io.github.hessketch.linalg.internal.dense.Householder;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.factor.PlaneRotations;
import io.github.hessketch.linalg.internal.factor.Triangles;
import io.github.hessketch.linalg.internal.kernel.Kernels;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * R with unit columns, kept by orthogonal updates so that its active columns come first and form a
 * triangle T. Nothing is squared, so it is as accurate as R is. An update costs O(d²).
 */
final class ActiveColumns {
  /** Columns are copied this many at a time, so that each cache line of a row is read once. */
  private static final int STRIP = 16;

  /** Fewer columns than this are activated faster one by one than by blocked reflections. */
  private static final int BULK = 32;

  private final double[][] rows;
  private final int[] variables;
  private final int[] positions;
  private int size;

  ActiveColumns(HessianFactor factor) {
    rows = factor.unitColumns();
    variables = IntStream.range(0, factor.columns()).toArray();
    positions = variables.clone();
  }

  /** Returns the number of rows. */
  int rank() {
    return rows.length;
  }

  /** Returns the number of active columns. */
  int size() {
    return size;
  }

  /** Returns the variable whose column is at a position. */
  int variable(int position) {
    return variables[position];
  }

  double entry(int row, int variable) {
    return rows[row][positions[variable]];
  }

  boolean contains(int variable) {
    return positions[variable] < size;
  }

  /** Activates a variable's column, or returns false if it depends on the active ones. */
  boolean add(int variable) {
    int position = positions[variable];
    if (Triangles.dependent(rows, size, position)) {
      return false;
    }
    if (position != size) {
      Triangles.swapColumns(rows, size, position);
      place(variables[size], position);
      place(variable, size);
    }
    Triangles.reflect(rows, size++);
    return true;
  }

  /**
   * Activates many inactive variables at once, as far as the first whose column may depend on the
   * others. In rising order they keep most of the zeros of a triangular R.
   */
  void addInBulk(int[] entering) {
    int count = Math.min(entering.length, rows.length - size);
    if (count < BULK) {
      return;
    }
    int[] former = positions.clone();
    for (int k = 0; k < count; k++) {
      int position = positions[entering[k]];
      place(variables[size + k], position);
      place(entering[k], size + k);
    }
    int[] sources = Arrays.stream(variables).map(variable -> former[variable]).toArray();
    double[] copy = new double[variables.length];
    for (double[] row : rows) {
      System.arraycopy(row, size, copy, size, copy.length - size);
      for (int p = size; p < copy.length; p++) {
        row[p] = copy[sources[p]];
      }
    }
    int end = size + count;
    Householder.triangulate(rows, size, end);
    while (size < end && Math.abs(rows[size][size]) >= Triangles.SUSPECT) {
      size++;
    }
  }

  private void place(int variable, int position) {
    variables[position] = variable;
    positions[variable] = position;
  }

  /** Returns the multiples of the active columns that make up a dependent one. */
  double[] shares(int variable) {
    return Triangles.shares(rows, size, positions[variable]);
  }

  /** Returns each variable's column, without most of the zeros at its end. */
  double[][] copyOfColumns() {
    int[] lengths = new int[variables.length + 1];
    for (int i = 0; i < rows.length; i++) {
      lengths[Householder.leadingZeros(rows[i])] = i + 1;
    }
    for (int p = 1; p < lengths.length; p++) {
      lengths[p] = Math.max(lengths[p], lengths[p - 1]);
    }
    double[][] columns = new double[variables.length][];
    for (int first = 0; first < columns.length; first += STRIP) {
      int end = Math.min(columns.length, first + STRIP);
      double[][] strip = new double[end - first][lengths[end - 1]];
      for (int i = 0; i < lengths[end - 1]; i++) {
        double[] row = rows[i];
        for (int k = 0; k < strip.length; k++) {
          strip[k][i] = row[first + k];
        }
      }
      for (int k = 0; k < strip.length; k++) {
        columns[variables[first + k]] = strip[k];
      }
    }
    return columns;
  }

  /** Moves an active column to just after the others, and restores the triangle by rotations. */
  void remove(int variable) {
    int position = positions[variable];
    int moved = --size - position;
    for (int p = position; p < size; p++) {
      place(variables[p + 1], p);
    }
    place(variable, size);
    for (int i = 0; i <= size; i++) {
      double entry = rows[i][position];
      System.arraycopy(rows[i], position + 1, rows[i], position, moved);
      rows[i][size] = entry;
    }
    for (int i = position; i < size; i++) {
      rotate(rows[i], rows[i + 1], i);
    }
  }

  private static void rotate(double[] upper, double[] lower, int column) {
    double length = Math.sqrt(upper[column] * upper[column] + lower[column] * lower[column]);
    PlaneRotations.rotate(upper, lower, upper[column] / length, lower[column] / length, column);
    lower[column] = 0;
  }

  /** Returns T⁻¹y. */
  double[] solve(double[] y) {
    double[] x = y.clone();
    Triangles.solve(rows, size, x);
    return x;
  }

  /** Returns T⁻ᵀ times the active entries of a gradient that is indexed by variable. */
  double[] whiten(double[] gradient) {
    double[] image = new double[size];
    Arrays.setAll(image, p -> gradient[variables[p]]);
    Triangles.solveTransposed(rows, size, image);
    return image;
  }

  /** Returns R times a vector that is indexed by variable. */
  double[] times(double[] byVariable) {
    double[] byPosition = new double[variables.length];
    for (int p = 0; p < variables.length; p++) {
      byPosition[p] = byVariable[variables[p]];
    }
    double[] image = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      image[i] = Vectors.dot(rows[i], byPosition);
    }
    return image;
  }

  /** Adds factor R'y to a vector that is indexed by variable. A short y ends in zeros. */
  void addTransposed(double factor, double[] y, double[] byVariable) {
    double[] byPosition = new double[variables.length];
    for (int i = 0; i < y.length; i++) {
      int first = Math.min(i, size);
      Kernels.get().axpy(y[i], rows[i], first, byPosition, first, variables.length - first);
    }
    for (int p = 0; p < variables.length; p++) {
      byVariable[variables[p]] += factor * byPosition[p];
    }
  }
}
