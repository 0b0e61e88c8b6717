package io.github.hessketch.inference;

import io.github.hessketch.inference.internal.penalty.Regularisation;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.RowKeys;
import io.github.hessketch.linalg.TallMatrix;
import io.github.hessketch.linalg.internal.LocalSource;
import io.github.hessketch.linalg.internal.RowSource;
import java.util.Arrays;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * What to minimise: a loss summed over the rows of A, with optional weights, intercept, ridge and
 * constraint. Each method returns a new problem.
 *
 * <p>A problem shares the caller's arrays and never writes to them. Their entries are checked when
 * it is solved.
 */
public final class Problem {
  private final RowLoss loss;
  private final RowSource rows;
  private final boolean intercept;
  private final Regularisation terms;

  private final boolean standardized;

  /** The σ of each column if they are given, and else found from the rows. */
  private final double @Nullable [] deviations;

  private final @Nullable RowKeys keys;

  private Problem(
      RowLoss loss,
      RowSource rows,
      boolean intercept,
      Regularisation terms,
      boolean standardized,
      double @Nullable [] deviations,
      @Nullable RowKeys keys) {
    this.keys = keys;
    this.loss = loss;
    this.rows = rows;
    this.intercept = intercept;
    this.terms = terms;
    this.standardized = standardized;
    this.deviations = deviations;
  }

  /** States a problem with a loss of your own, on a matrix that carries its targets. */
  public static Problem of(RowLoss loss, TallMatrix labelled) {
    return of(loss, labelled.source());
  }

  /** States a problem with {@link RowLoss#huber}, {@link RowLoss#tweedie} or a loss of your own. */
  public static Problem of(RowLoss loss, LocalMatrix a, double[] b) {
    return of(loss, labelled(a, DMatrixRMaj.wrap(b.length, 1, b)));
  }

  /** As {@link #of(Loss, LocalMatrix, DMatrixRMaj)}, where the loss may be of any kind. */
  public static Problem of(RowLoss loss, LocalMatrix a, DMatrixRMaj b) {
    return of(loss, labelled(a, b));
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
    return of(loss, labelled(a, b));
  }

  private static RowSource labelled(LocalMatrix a, DMatrixRMaj b) {
    if (b.numRows != a.rows()) {
      throw new InvalidInputException("A has " + a.rows() + " rows, but b has " + b.numRows);
    }
    return ((LocalSource) a.source()).withTargets(b.data, b.numCols);
  }

  static Problem of(RowLoss loss, RowSource rows) {
    if (rows.rows() == 0 || rows.columns() == 0) {
      throw new InvalidInputException("A is empty: it is " + rows.rows() + " x " + rows.columns());
    }
    if (rows.outputs() == 0) {
      throw new InvalidInputException("there are no targets to fit; give b");
    }
    if (!Loss.smooth(loss).quadratic() && rows.outputs() > 1) {
      throw new InvalidInputException(
          "the "
              + Loss.smooth(loss).name()
              + " loss takes one column of targets, but B has "
              + rows.outputs());
    }
    return new Problem(loss, rows, false, Regularisation.NONE, false, null, null);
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

  /** Minimises Σ log(1 + exp(aᵢ'x)) − bᵢ aᵢ'x, for b from 0 to 1. Labels ±1 stand for 1 and 0. */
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

  /**
   * Ties the ridge to the l1 penalty L, as L(1 − ratio)/ratio, also where a {@link PenaltyTuner}
   * varies L. The ratio is glmnet's alpha and scikit-learn's l1_ratio: above 0, and at most 1.
   */
  public Problem withL1Ratio(double ratio) {
    return with(terms.withL1Ratio(ratio));
  }

  /**
   * Gives each coefficient a factor fⱼ ≥ 0 on its penalties, which become Σ fⱼ|xⱼ| and Σ fⱼxⱼ²/2. A
   * radius applies to fⱼxⱼ. A factor of 0 leaves its column unpenalised. The factors are copied,
   * and not rescaled.
   */
  public Problem withPenaltyFactors(double[] factors) {
    return with(terms.withFactors(factors).requireColumns(rows.columns()));
  }

  /** Sets the {@linkplain #withPenaltyFactors factors} of these columns, counted from 0, to 0. */
  public Problem withUnpenalized(int... columns) {
    double[] factors = new double[rows.columns()];
    Arrays.setAll(factors, terms::factor);
    for (int column : columns) {
      if (column < 0 || column >= factors.length) {
        throw new InvalidInputException(
            "A's columns are numbered 0 to " + (factors.length - 1) + ", so there is no " + column);
      }
      factors[column] = 0;
    }
    return withPenaltyFactors(factors);
  }

  /** Requires x ≥ 0. */
  public Problem nonnegative() {
    return with(terms.nonnegative());
  }

  /** Requires lower ≤ xⱼ ≤ upper for every j. A bound may be infinite. */
  public Problem withBounds(double lower, double upper) {
    double[] lowers = new double[rows.columns()];
    double[] uppers = new double[rows.columns()];
    Arrays.fill(lowers, lower);
    Arrays.fill(uppers, upper);
    return withBounds(lowers, uppers);
  }

  /** Requires lowerⱼ ≤ xⱼ ≤ upperⱼ. Bounds may be infinite or equal. */
  public Problem withBounds(double[] lower, double[] upper) {
    return with(terms.withBounds(lower, upper).requireColumns(rows.columns()));
  }

  /** Requires x ≥ 0 and Σx = 1. */
  public Problem onSimplex() {
    return with(terms.onSimplex());
  }

  /** Requires x to lie in a convex set of your own. */
  public Problem inSet(ConvexSet set) {
    return with(terms.inSet(set));
  }

  /** Adds weight ‖x‖² / 2. */
  public Problem withRidge(double weight) {
    return with(terms.withRidge(weight));
  }

  /**
   * Applies the ridge, the l1 penalty and the radii to xⱼσⱼ, where σⱼ is column j's standard
   * deviation, dividing by the total weight. Bounds, sets and x itself stay in the data's units.
   */
  public Problem standardized() {
    return new Problem(loss, rows, intercept, terms, true, null, keys);
  }

  /** Adds a constant to each prediction. No penalty or constraint applies to it. */
  public Problem withIntercept() {
    return new Problem(loss, rows, true, terms, standardized, deviations, keys);
  }

  /** Multiplies each row's loss by a weight, which is finite and not negative. */
  public Problem withWeights(double[] weights) {
    return withRows(local(weights, "weights").withWeights(weights));
  }

  /** Adds a known number to each row's prediction, such as the logarithm of an exposure. */
  public Problem withOffset(double[] offset) {
    return withRows(local(offset, "offsets").withOffsets(offset));
  }

  /**
   * Says which entity each row is. A learned sketch that was trained with keys needs them, and then
   * takes any rows in any order. They change no answer.
   */
  public Problem withRowKeys(RowKeys rowKeys) {
    if (rowKeys.size() != rows.rows()) {
      throw new InvalidInputException(
          "A has " + rows.rows() + " rows, but there are " + rowKeys.size() + " row keys");
    }
    return new Problem(loss, rows, intercept, terms, standardized, deviations, rowKeys);
  }

  /**
   * Sets the offsets to the logarithms of exposures, such as the years for which policies ran.
   * Under a log link, a row's expected target is then in proportion to its exposure. For an offset
   * as well, pass the sum of both to {@link #withOffset} instead.
   */
  public Problem withExposure(double[] exposure) {
    for (int i = 0; i < exposure.length; i++) {
      if (!(exposure[i] > 0 && Double.isFinite(exposure[i]))) {
        throw new InvalidInputException(
            "the exposure of row " + (i + 1) + " must be finite and above 0, not " + exposure[i]);
      }
    }
    return withRows(
        local(exposure, "exposures").withOffsets(Arrays.stream(exposure).map(Math::log).toArray()));
  }

  private LocalSource local(double[] byRow, String what) {
    if (!(rows instanceof LocalSource local)) {
      throw new InvalidInputException(
          "this matrix carries its own " + what + "; set them where it is made");
    }
    if (byRow.length != rows.rows()) {
      throw new InvalidInputException(
          "A has " + rows.rows() + " rows, but there are " + byRow.length + " " + what);
    }
    return local;
  }

  Problem with(Regularisation changed) {
    return new Problem(loss, rows, intercept, changed, standardized, deviations, keys);
  }

  Problem withRows(RowSource other) {
    return withRows(other, intercept);
  }

  Problem withRows(RowSource other, boolean withIntercept) {
    return new Problem(loss, other, withIntercept, terms, standardized, deviations, keys);
  }

  Problem standardizedBy(double[] given) {
    return new Problem(loss, rows, intercept, terms, true, given, keys);
  }

  RowLoss loss() {
    return loss;
  }

  RowSource rows() {
    return rows;
  }

  @Nullable RowKeys rowKeys() {
    return keys;
  }

  boolean hasIntercept() {
    return intercept;
  }

  Regularisation terms() {
    return terms;
  }

  boolean isStandardized() {
    return standardized;
  }

  double @Nullable [] deviations() {
    return deviations;
  }
}
