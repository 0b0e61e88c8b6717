package io.github.hessketch.inference.internal.validation;

import io.github.hessketch.inference.internal.Coefficients;
import io.github.hessketch.inference.internal.Roundoff;
import io.github.hessketch.inference.internal.objective.ScaledProblem;
import io.github.hessketch.linalg.DenseMatrix;
import io.github.hessketch.linalg.internal.LocalSource;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.factor.Factoring;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.factor.Triangles;
import io.github.hessketch.linalg.internal.kernel.Kernels;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * A fold of a least-squares problem, reduced to about d rows. If √W[A B] = Q[R r] on the training
 * rows, then ‖Rx − r‖² differs from their squared error by a constant. An intercept is in R's first
 * row alone, which it fits exactly, so that row is left out and gives the intercept afterwards.
 */
final class ReducedFold implements FoldProblem {
  private final ScaledProblem whole;
  private final double[] firstRow;
  private final RowSource rows;
  private final ToDoubleBiFunction<double[], Integer> heldOutSquares;

  /**
   * Takes everything in the coordinates of {@code whole}.
   *
   * @param triangle [R r] by rows
   * @param heldOutSquares gives ‖√W(Ax − b)‖² on the fold's own rows, for x and its output
   */
  ReducedFold(
      ScaledProblem whole,
      double[][] triangle,
      ToDoubleBiFunction<double[], Integer> heldOutSquares) {
    this.whole = whole;
    this.heldOutSquares = heldOutSquares;
    firstRow = triangle.length == 0 ? new double[0] : triangle[0];
    int d = whole.original.columns();
    int k = whole.original.outputs();
    // Rows of zeros make it square, however low the rank.
    int height = Math.max(d, triangle.length - whole.free);
    double[] a = new double[height * d];
    double[] b = new double[height * k];
    for (int i = 0; i < triangle.length - whole.free; i++) {
      double[] row = triangle[whole.free + i];
      System.arraycopy(row, whole.free, a, i * d, d);
      for (int c = 0; c < k; c++) {
        b[i * k + c] = row[whole.free + d + c] * whole.targetScales[c];
      }
    }
    for (int j = 0; whole.free > 0 && j < d; j++) {
      clearIfConstant(a, d, j, firstRow[1 + j]);
    }
    makeDependencesExact(DMatrixRMaj.wrap(height, d, a));
    rows = ((LocalSource) DenseMatrix.wrap(a, height, d).source()).withTargets(b, k);
  }

  /**
   * Recomputes each dependent column from the others, row by row. In a triangle such a column ends
   * in entries that are all rounding, which the solver would take for rank that its factor lacks.
   */
  private static void makeDependencesExact(DMatrixRMaj a) {
    HessianFactor factor =
        Factoring.of(LocalSource.of(a), new double[a.numCols], 0, 1 / Triangles.SUSPECT, 1);
    for (int k = 0; k < factor.nullDirections().size(); k++) {
      int column = factor.dependentColumn(k);
      double[] direction = factor.nullDirections().get(k);
      for (int i = 0; i < a.numRows; i++) {
        a.set(i, column, 0);
        double others = Kernels.get().dot(a.data, i * a.numCols, direction, 0, a.numCols);
        a.set(i, column, -others / direction[column]);
      }
    }
  }

  /** Without the intercept's row, the solver could not tell that such a column is only rounding. */
  private static void clearIfConstant(double[] a, int d, int column, double firstEntry) {
    for (int p = column; p < a.length; p += d) {
      if (Math.abs(a[p]) > Roundoff.CANCELLED * Math.abs(firstEntry)) {
        return;
      }
    }
    for (int p = column; p < a.length; p += d) {
      a[p] = 0;
    }
  }

  @Override
  public RowSource rows() {
    return rows;
  }

  @Override
  public boolean intercept() {
    return false;
  }

  @Override
  public Coefficients model(Coefficients fit) {
    return whole.coefficients(
        IntStream.range(0, fit.outputs()).mapToObj(c -> inside(fit, c)).toArray(double[][]::new));
  }

  @Override
  public double[] heldOutLosses(List<Coefficients> fits) {
    return fits.stream().mapToDouble(this::heldOutLoss).toArray();
  }

  private double heldOutLoss(Coefficients fit) {
    double loss = 0;
    for (int c = 0; c < fit.outputs(); c++) {
      double scale = whole.targetScales[c];
      loss += heldOutSquares.applyAsDouble(inside(fit, c), c) / 2 * scale * scale;
    }
    return loss;
  }

  /**
   * Returns one output's x in the coordinates of {@code whole}, with the intercept that it implies.
   */
  private double[] inside(Coefficients fit, int c) {
    double[] x = new double[whole.rows.columns()];
    double[] scaled = Vectors.times(1 / whole.targetScales[c], fit.slopes(c));
    System.arraycopy(scaled, 0, x, whole.free, rows.columns());
    if (whole.free > 0) {
      double slopes = Kernels.get().dot(firstRow, 0, x, 0, x.length);
      x[0] = (firstRow[x.length + c] - slopes) / firstRow[0];
    }
    return x;
  }
}
