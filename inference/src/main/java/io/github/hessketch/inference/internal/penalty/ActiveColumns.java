package io.github.hessketch.inference.internal.penalty;

import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.factor.Triangles;
import io.github.hessketch.linalg.internal.kernel.Kernels;
import io.github.hessketch.linalg.internal.kernel.Vectors;

/**
 * R with unit columns, kept by orthogonal updates so that its active columns come first and form a
 * triangle T. Nothing is squared, so it is as accurate as R is. An update costs O(d²).
 */
final class ActiveColumns {

  private final double[][] rows;
  private final int[] variables;
  private int size;

  ActiveColumns(HessianFactor factor) {
    rows = factor.unitColumns();
    variables = new int[factor.columns()];
    for (int j = 0; j < variables.length; j++) {
      variables[j] = j;
    }
  }

  /** Returns the number of active columns. */
  int size() {
    return size;
  }

  /** Returns the variable whose column is at a position. */
  int variable(int position) {
    return variables[position];
  }

  /**
   * Activates the column at an inactive position. If it depends on the active ones, returns false
   * and leaves it just after them.
   */
  boolean add(int position) {
    Triangles.swapColumns(rows, size, position);
    int variable = variables[position];
    variables[position] = variables[size];
    variables[size] = variable;
    if (Triangles.dependent(rows, size, size)) {
      return false;
    }
    Triangles.reflect(rows, size++);
    return true;
  }

  /** Returns the multiples of the active columns that make up the one just after them. */
  double[] dependence() {
    return Triangles.shares(rows, size, size);
  }

  /** Moves an active column to just after the others, and restores the triangle by rotations. */
  void remove(int position) {
    int moved = --size - position;
    int variable = variables[position];
    System.arraycopy(variables, position + 1, variables, position, moved);
    variables[size] = variable;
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
    double cosine = upper[column] / length;
    double sine = lower[column] / length;
    for (int j = column; j < upper.length; j++) {
      double above = upper[j];
      double below = lower[j];
      upper[j] = cosine * above + sine * below;
      lower[j] = cosine * below - sine * above;
    }
    lower[column] = 0;
  }

  /** Returns T⁻¹y. */
  double[] solve(double[] y) {
    double[] x = y.clone();
    Triangles.solve(rows, size, x);
    return x;
  }

  /** Overwrites y with T⁻ᵀy. */
  void solveTransposed(double[] y) {
    Triangles.solveTransposed(rows, size, y);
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
