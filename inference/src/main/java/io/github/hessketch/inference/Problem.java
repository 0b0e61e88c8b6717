package io.github.hessketch.inference;

import io.github.hessketch.inference.internal.penalty.Regularisation;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.TallMatrix;
import io.github.hessketch.linalg.internal.LocalSource;
import io.github.hessketch.linalg.internal.RowSource;
import java.util.Locale;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;

/**
 * What to minimise: a loss summed over the rows of A, with optional weights, intercept, ridge and
 * constraint. Each method returns a new problem.
 *
 * <p>A problem shares the caller's arrays and never writes to them. Their entries are checked when
 * it is solved.
 */
public final class Problem {
  private final Loss loss;
  private final RowSource rows;
  private final boolean intercept;
  private final Regularisation terms;

  private Problem(Loss loss, RowSource rows, boolean intercept, Regularisation terms) {
    this.loss = loss;
    this.rows = rows;
    this.intercept = intercept;
    this.terms = terms;
  }

  /** States a problem on a matrix that carries its targets and weights, as Spark's does. */
  public static Problem of(Loss loss, TallMatrix labelled) {
    return of(loss, labelled.source());
  }

  /** States a problem with any loss. */
  public static Problem of(Loss loss, LocalMatrix a, double[] b) {
    return of(loss, a, DMatrixRMaj.wrap(b.length, 1, b));
  }

  /** States a problem with any loss. Only the squared loss takes a B with several columns. */
  public static Problem of(Loss loss, LocalMatrix a, DMatrixRMaj b) {
    if (b.numRows != a.rows()) {
      throw new InvalidInputException("A has " + a.rows() + " rows, but b has " + b.numRows);
    }
    return of(loss, ((LocalSource) a.source()).withTargets(b.data, b.numCols));
  }

  private static Problem of(Loss loss, RowSource rows) {
    if (rows.rows() == 0 || rows.columns() == 0) {
      throw new InvalidInputException("A is empty: it is " + rows.rows() + " x " + rows.columns());
    }
    if (rows.outputs() == 0) {
      throw new InvalidInputException("there are no targets to fit; give b");
    }
    if (loss != Loss.SQUARED && rows.outputs() > 1) {
      throw new InvalidInputException(
          "the "
              + loss.name().toLowerCase(Locale.ROOT)
              + " loss takes one column of targets, but B has "
              + rows.outputs());
    }
    return new Problem(loss, rows, false, Regularisation.NONE);
  }

  /** Minimises ‖Ax − b‖² / 2. */
  public static Problem leastSquares(LocalMatrix a, double[] b) {
    return of(Loss.SQUARED, a, b);
  }

  /** Minimises ‖Ax − b‖² / 2. */
  public static Problem leastSquares(DMatrix a, double[] b) {
    return leastSquares(LocalMatrix.of(a), b);
  }

  /** Minimises ‖Ax − b‖² / 2. */
  public static Problem leastSquares(double[][] a, double[] b) {
    return leastSquares(LocalMatrix.of(a), b);
  }

  /** Minimises ‖AX − B‖² / 2. The columns of B share one sketch and every pass. */
  public static Problem leastSquares(LocalMatrix a, DMatrixRMaj b) {
    return of(Loss.SQUARED, a, b);
  }

  /** Minimises ‖AX − B‖² / 2. The columns of B share one sketch and every pass. */
  public static Problem leastSquares(DMatrix a, DMatrixRMaj b) {
    return leastSquares(LocalMatrix.of(a), b);
  }

  /** Minimises ‖AX − B‖² / 2. The columns of B share one sketch and every pass. */
  public static Problem leastSquares(double[][] a, DMatrixRMaj b) {
    return leastSquares(LocalMatrix.of(a), b);
  }

  /** Minimises Σ log(1 + exp(−bᵢ aᵢ'x)), for labels ±1, or 0 and 1. */
  public static Problem logistic(LocalMatrix a, double[] labels) {
    return of(Loss.LOGISTIC, a, labels);
  }

  /** As {@link #logistic(LocalMatrix, double[])}. */
  public static Problem logistic(DMatrix a, double[] labels) {
    return logistic(LocalMatrix.of(a), labels);
  }

  /** As {@link #logistic(LocalMatrix, double[])}. */
  public static Problem logistic(double[][] a, double[] labels) {
    return logistic(LocalMatrix.of(a), labels);
  }

  /** Minimises Σ exp(aᵢ'x) − bᵢ aᵢ'x. */
  public static Problem poisson(LocalMatrix a, double[] counts) {
    return of(Loss.POISSON, a, counts);
  }

  /** As {@link #poisson(LocalMatrix, double[])}. */
  public static Problem poisson(DMatrix a, double[] counts) {
    return poisson(LocalMatrix.of(a), counts);
  }

  /** As {@link #poisson(LocalMatrix, double[])}. */
  public static Problem poisson(double[][] a, double[] counts) {
    return poisson(LocalMatrix.of(a), counts);
  }

  /** Requires ‖x‖₁ ≤ radius, of each column of X. */
  public Problem inL1Ball(double radius) {
    return with(terms.inL1Ball(radius));
  }

  /** Requires the singular values of X to sum to at most the radius. */
  public Problem inNuclearBall(double radius) {
    return with(terms.inNuclearBall(radius));
  }

  /** Adds weight ‖x‖₁. With a ridge this is the elastic net. */
  public Problem withL1Penalty(double weight) {
    return with(terms.withL1Penalty(weight));
  }

  /** Requires x ≥ 0. */
  public Problem nonnegative() {
    return with(terms.nonnegative());
  }

  /** Adds weight ‖x‖² / 2. */
  public Problem withRidge(double weight) {
    return with(terms.withRidge(weight));
  }

  /** Adds a constant to each prediction. No penalty or constraint applies to it. */
  public Problem withIntercept() {
    return new Problem(loss, rows, true, terms);
  }

  /** Multiplies each row's loss by a weight, which is finite and not negative. */
  public Problem withWeights(double[] weights) {
    if (!(rows instanceof LocalSource local)) {
      throw new InvalidInputException(
          "this matrix carries its own weights; set them where it is made");
    }
    if (weights.length != rows.rows()) {
      throw new InvalidInputException(
          "A has " + rows.rows() + " rows, but there are " + weights.length + " weights");
    }
    return new Problem(loss, local.withWeights(weights), intercept, terms);
  }

  private Problem with(Regularisation changed) {
    return new Problem(loss, rows, intercept, changed);
  }

  Loss loss() {
    return loss;
  }

  RowSource rows() {
    return rows;
  }

  boolean hasIntercept() {
    return intercept;
  }

  Regularisation terms() {
    return terms;
  }
}
