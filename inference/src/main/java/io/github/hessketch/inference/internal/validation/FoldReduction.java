package io.github.hessketch.inference.internal.validation;

import io.github.hessketch.inference.internal.TileSum;
import io.github.hessketch.inference.internal.objective.ScaledProblem;
import io.github.hessketch.linalg.internal.LocalSource;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.kernel.Kernels;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.linalg.internal.pass.ColumnRanges;
import io.github.hessketch.linalg.internal.pass.GramPass;
import io.github.hessketch.linalg.internal.pass.QrPass;
import io.github.hessketch.linalg.internal.support.Threads;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * Makes every {@link ReducedFold} of a least-squares problem. Each row is summed once, into its own
 * fold's Gram matrix, and a training set is the sum of the other folds. If that is ill-conditioned,
 * QR triangles take the Gram matrices' place.
 */
public final class FoldReduction {
  /**
   * A Gram matrix loses this number squared, which leaves the six digits that folds are solved to.
   */
  private static final double SAFE_CONDITION = 1e5;

  /**
   * A direction that a ridge holds hardly moves the predictions, so it may lose two digits more.
   */
  private static final double RIDGED_CONDITION = 1e6;

  private final ScaledProblem whole;
  private final Folds folds;
  private final int threads;
  private final int columns;
  private final int outputs;

  private FoldReduction(ScaledProblem whole, Folds folds, int threads) {
    this.whole = whole;
    this.folds = folds;
    this.threads = threads;
    columns = whole.rows.columns();
    outputs = whole.rows.outputs();
  }

  /**
   * Returns whether the loss is squared, and the folds' matrices are smaller than A and fit beside
   * it.
   */
  public static boolean pays(ScaledProblem whole, Folds folds) {
    double order = (double) whole.rows.columns() + whole.rows.outputs();
    double entries = folds.count() * order * order;
    // Each fold has its Gram matrix and its triangle, and half of the heap is left to the rest.
    boolean fits = 2 * entries * Double.BYTES < Runtime.getRuntime().maxMemory() / 2.0;
    return whole.quadratic() && entries < whole.rows.nonzeros() && fits;
  }

  /**
   * Returns the tested folds, reduced and in order.
   *
   * @param ridges for each coordinate, the least ridge that any fold will be solved with
   */
  public static List<FoldProblem> of(
      ScaledProblem whole, Folds folds, double[] ridges, int threads) {
    FoldReduction reduction = new FoldReduction(whole, folds, threads);
    List<FoldProblem> byGram = reduction.byGram(ridges);
    return byGram != null ? byGram : reduction.byQr();
  }

  private @Nullable List<FoldProblem> byGram(double[] ridges) {
    DMatrixRMaj[] grams = new DMatrixRMaj[folds.count()];
    Arrays.setAll(grams, fold -> GramPass.of(folds.heldOut(whole.rows, fold), threads));
    Arrays.stream(grams).forEach(gram -> ColumnRanges.requireFinite(gram, whole.original, threads));
    double[] squares = targetSquares(whole.rows, folds, threads);
    FoldProblem[] reduced = new FoldProblem[folds.tested()];
    Threads.forEach(
        reduced.length,
        threads,
        fold -> {
          DMatrixRMaj training = new DMatrixRMaj(columns + outputs, columns + outputs);
          others(grams, fold).forEach(gram -> Vectors.axpy(1, gram.data, training.data));
          HessianFactor factor = factor(training, ridges);
          if (factor != null) {
            reduced[fold] =
                new ReducedFold(
                    whole,
                    triangle(factor, training),
                    (x, c) -> squaredError(grams[fold], squares[fold * outputs + c], x, c));
          }
        });
    return Arrays.asList(reduced).contains(null) ? null : List.of(reduced);
  }

  /**
   * Returns null if the Gram matrix cannot stand for the rows. It may be singular where the ridges
   * make it safe, as for a kernel's features. It is then shifted by about its own rounding.
   */
  private @Nullable HessianFactor factor(DMatrixRMaj gram, double[] ridges) {
    double[] shifts = new double[columns];
    HessianFactor plain = HessianFactor.fromGram(gram, shifts, SAFE_CONDITION, 1);
    if (plain != null
        || Vectors.largest(ridges) == 0
        || HessianFactor.fromGram(gram, ridges, RIDGED_CONDITION, 1) == null) {
      return plain;
    }
    Arrays.setAll(shifts, j -> columns * Vectors.EPSILON / 4 * gram.get(j, j));
    return HessianFactor.fromGram(gram, shifts, Double.POSITIVE_INFINITY, 1);
  }

  /** Returns b'Wb for each fold and output, which a Gram matrix lacks. */
  private static double[] targetSquares(RowSource rows, Folds folds, int threads) {
    int outputs = rows.outputs();
    return TileSum.ofTargets(
        rows,
        folds.count() * outputs,
        threads,
        (tile, sums) -> {
          for (int i = 0; i < tile.count(); i++) {
            int first = folds.of(tile.row(i)) * outputs;
            for (int c = 0; c < outputs; c++) {
              sums[first + c] += tile.weight(i) * tile.targets(c)[i] * tile.targets(c)[i];
            }
          }
        });
  }

  private double[][] triangle(HessianFactor factor, DMatrixRMaj gram) {
    double[][] rows = factor.unitColumns();
    for (int i = 0; i < rows.length; i++) {
      rows[i] = Arrays.copyOf(rows[i], columns + outputs);
      for (int j = 0; j < columns; j++) {
        rows[i][j] *= factor.scale(j);
      }
    }
    for (int j = columns; j < columns + outputs; j++) {
      double[] targets = factor.whiten(CommonOps_DDRM.extractRow(gram, j, null).data);
      for (int i = 0; i < rows.length; i++) {
        rows[i][j] = targets[i];
      }
    }
    return rows;
  }

  /** Returns x'A'WAx − 2b'WAx + b'Wb. */
  private double squaredError(DMatrixRMaj gram, double targetSquares, double[] x, int output) {
    double sum = targetSquares - 2 * rowTimes(gram, columns + output, x);
    for (int j = 0; j < columns; j++) {
      sum += x[j] == 0 ? 0 : x[j] * rowTimes(gram, j, x);
    }
    return Math.max(0, sum);
  }

  private List<FoldProblem> byQr() {
    DMatrixRMaj[] triangles = new DMatrixRMaj[folds.count()];
    Arrays.setAll(triangles, fold -> QrPass.of(folds.heldOut(whole.rows, fold), threads));
    FoldProblem[] reduced = new FoldProblem[folds.tested()];
    for (int fold = 0; fold < reduced.length; fold++) {
      DMatrixRMaj own = triangles[fold];
      DMatrixRMaj stack =
          CommonOps_DDRM.concatRowsMulti(others(triangles, fold).toArray(DMatrixRMaj[]::new));
      double[][] training = Vectors.rowsOf(QrPass.of(LocalSource.of(stack), threads));
      reduced[fold] = new ReducedFold(whole, training, (x, c) -> squaredResidual(own, x, c));
    }
    return List.of(reduced);
  }

  private double squaredResidual(DMatrixRMaj triangle, double[] x, int output) {
    double sum = 0;
    for (int i = 0; i < triangle.numRows; i++) {
      double residual = rowTimes(triangle, i, x) - triangle.get(i, columns + output);
      sum += residual * residual;
    }
    return sum;
  }

  private static double rowTimes(DMatrixRMaj matrix, int row, double[] x) {
    return Kernels.get().dot(matrix.data, row * matrix.numCols, x, 0, x.length);
  }

  private static List<DMatrixRMaj> others(DMatrixRMaj[] all, int fold) {
    return IntStream.range(0, all.length).filter(k -> k != fold).mapToObj(k -> all[k]).toList();
  }
}
