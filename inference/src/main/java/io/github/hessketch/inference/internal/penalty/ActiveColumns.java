package io.github.hessketch.inference.internal.penalty;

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

  private void place(int variable, int position) {
    variables[position] = variable;
    positions[variable] = position;
  }

  /** Returns the multiples of the active columns that make up a dependent one. */
  double[] shares(int variable) {
    return Triangles.shares(rows, size, positions[variable]);
  }

  /** Returns each variable's column, without the zeros at its end. */
  double[][] copyOfColumns() {
    double[][] columns = new double[variables.length][];
    double[][] strip = new double[STRIP][rows.length];
    for (int first = 0; first < columns.length; first += STRIP) {
      int width = Math.min(STRIP, columns.length - first);
      for (int i = 0; i < rows.length; i++) {
        for (int k = 0; k < width; k++) {
          strip[k][i] = rows[i][first + k];
        }
      }
      for (int k = 0; k < width; k++) {
        int length = rows.length;
        while (length > 0 && strip[k][length - 1] == 0) {
          length--;
        }
        columns[variables[first + k]] = Arrays.copyOf(strip[k], length);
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
