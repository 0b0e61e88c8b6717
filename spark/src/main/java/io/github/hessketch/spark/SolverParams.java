package io.github.hessketch.spark;

import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleArrayParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamValidators;
import org.apache.spark.ml.param.shared.HasWeightCol;

/**
 * The params that both estimators and their models share.
 *
 * <p>The objective is the weighted <em>sum</em> of the losses plus the penalties, by default on the
 * features as given. MLlib's {@code regParam} goes with the <em>mean</em> loss, and by default with
 * standardised features, so these params have other names: for n rows of weight 1, {@code
 * l1Penalty} = n {@code regParam} {@code elasticNetParam}.
 */
public interface SolverParams extends HasWeightCol {
  // Spark compares params by owner and name, so they need no fields.

  /** The column that multiplies each row's loss; none by default. */
  @Override
  default Param<String> weightCol() {
    return new Param<>(this, "weightCol", "column of row weights; empty for none");
  }

  /** Returns {@link #weightCol}. */
  @Override
  default String getWeightCol() {
    return getOrDefault(weightCol());
  }

  /** Scala's hook for setting a trait's field. Nothing calls it, as there is no such field. */
  @Override
  default void org$apache$spark$ml$param$shared$HasWeightCol$_setter_$weightCol_$eq(
      Param<String> unused) {}

  /** The column that is added to each prediction, in fit and in transform; none by default. */
  default Param<String> offsetCol() {
    return new Param<>(
        this, "offsetCol", "column that is added to each prediction; empty for none");
  }

  /** Returns {@link #offsetCol}. */
  default String getOffsetCol() {
    return getOrDefault(offsetCol());
  }

  /** Whether to fit an intercept, which nothing penalises or constrains; true by default. */
  default BooleanParam fitIntercept() {
    return new BooleanParam(this, "fitIntercept", "whether to fit an unpenalised intercept");
  }

  /** Returns {@link #fitIntercept}. */
  default boolean getFitIntercept() {
    return (Boolean) getOrDefault(fitIntercept());
  }

  /** L in the term L ‖x‖² / 2, which is added to the <em>summed</em> loss; 0 by default. */
  default DoubleParam ridge() {
    return new DoubleParam(
        this,
        "ridge",
        "L in L/2 |x|^2, added to the SUM of the losses; MLlib's regParam goes with their mean",
        ParamValidators.inRange(0, Double.MAX_VALUE));
  }

  /** Returns {@link #ridge}. */
  default double getRidge() {
    return (Double) getOrDefault(ridge());
  }

  /** L in the term L ‖x‖₁, which is added to the <em>summed</em> loss; 0 by default. */
  default DoubleParam l1Penalty() {
    return new DoubleParam(
        this,
        "l1Penalty",
        "L in L |x|_1, added to the SUM of the losses; MLlib's regParam goes with their mean",
        ParamValidators.inRange(0, Double.MAX_VALUE));
  }

  /** Returns {@link #l1Penalty}. */
  default double getL1Penalty() {
    return (Double) getOrDefault(l1Penalty());
  }

  /** R, which makes the ridge L(1 − R)/R for the l1 penalty L; 1 by default, for no such ridge. */
  default DoubleParam l1Ratio() {
    return new DoubleParam(
        this,
        "l1Ratio",
        "R, which makes the ridge l1Penalty (1 - R) / R; MLlib's elasticNetParam",
        ParamValidators.inRange(0, 1, false, true));
  }

  /** Returns {@link #l1Ratio}. */
  default double getL1Ratio() {
    return (Double) getOrDefault(l1Ratio());
  }

  /**
   * What multiplies each coefficient's penalties: one number for all, or one for each feature; 1 by
   * default. A factor of 0 leaves its feature unpenalised.
   */
  default DoubleArrayParam penaltyFactors() {
    return new DoubleArrayParam(
        this, "penaltyFactors", "factors on the penalties: one number, or one for each feature");
  }

  /** Returns {@link #penaltyFactors}. */
  default double[] getPenaltyFactors() {
    return getOrDefault(penaltyFactors()).clone();
  }

  /** The bound on ‖x‖₁; infinite by default. */
  default DoubleParam l1Radius() {
    return new DoubleParam(
        this, "l1Radius", "bound on the l1 norm of the coefficients", ParamValidators.gtEq(0));
  }

  /** Returns {@link #l1Radius}. */
  default double getL1Radius() {
    return (Double) getOrDefault(l1Radius());
  }

  /** The bound on the nuclear norm, which for one label is ‖x‖₂; infinite by default. */
  default DoubleParam nuclearRadius() {
    return new DoubleParam(
        this,
        "nuclearRadius",
        "bound on the nuclear norm, which for one label is the l2 norm",
        ParamValidators.gtEq(0));
  }

  /** Returns {@link #nuclearRadius}. */
  default double getNuclearRadius() {
    return (Double) getOrDefault(nuclearRadius());
  }

  /** Whether to require x ≥ 0; false by default. */
  default BooleanParam nonnegative() {
    return new BooleanParam(this, "nonnegative", "whether the coefficients must be at least 0");
  }

  /** Returns {@link #nonnegative}. */
  default boolean getNonnegative() {
    return (Boolean) getOrDefault(nonnegative());
  }

  /** The least coefficients: one number for all, or one for each feature; none by default. */
  default DoubleArrayParam lowerBounds() {
    return new DoubleArrayParam(
        this, "lowerBounds", "least coefficients: one number, or one for each feature");
  }

  /** Returns {@link #lowerBounds}. */
  default double[] getLowerBounds() {
    return getOrDefault(lowerBounds()).clone();
  }

  /** The greatest coefficients, given as {@link #lowerBounds} are. */
  default DoubleArrayParam upperBounds() {
    return new DoubleArrayParam(
        this, "upperBounds", "greatest coefficients: one number, or one for each feature");
  }

  /** Returns {@link #upperBounds}. */
  default double[] getUpperBounds() {
    return getOrDefault(upperBounds()).clone();
  }

  /** Whether to require x ≥ 0 and Σx = 1; false by default. */
  default BooleanParam simplex() {
    return new BooleanParam(
        this, "simplex", "whether the coefficients must be at least 0 and sum to 1");
  }

  /** Returns {@link #simplex}. */
  default boolean getSimplex() {
    return (Boolean) getOrDefault(simplex());
  }

  /**
   * The name of a public {@code ConvexSet} class with a constructor that takes nothing; none by
   * default. Only the driver needs the class, and only to fit.
   */
  default Param<String> convexSet() {
    return new Param<>(this, "convexSet", "name of a ConvexSet class; empty for none");
  }

  /** Returns {@link #convexSet}. */
  default String getConvexSet() {
    return getOrDefault(convexSet());
  }

  /**
   * Whether penalties and radii apply to each coefficient times its feature's standard deviation;
   * false by default. The coefficients stay in the features' units.
   */
  default BooleanParam standardize() {
    return new BooleanParam(
        this, "standardize", "whether penalties and radii apply to standardised features");
  }

  /** Returns {@link #standardize}. */
  default boolean getStandardize() {
    return (Boolean) getOrDefault(standardize());
  }

  /** One of auto (the default), none, countsketch, sjlt, gaussian and leverage. */
  default Param<String> sketch() {
    return new Param<>(
        this,
        "sketch",
        "auto, none, countsketch, sjlt, gaussian or leverage",
        ParamValidators.inArray(SketchChoice.NAMES));
  }

  /** Returns {@link #sketch}. */
  default String getSketch() {
    return getOrDefault(sketch());
  }

  /** The size of a named random sketch, as in "4000" or "6d"; the solver's choice by default. */
  default Param<String> sketchRows() {
    return new Param<>(
        this,
        "sketchRows",
        "rows of a named random sketch, as in 4000 or 6d; empty for the solver's choice");
  }

  /** Returns {@link #sketchRows}. */
  default String getSketchRows() {
    return getOrDefault(sketchRows());
  }

  /**
   * How many of the longest rows the sketch keeps exactly, as in "500" or "16d". By default it is
   * what the sketch file says, or 0.
   */
  default Param<String> keepRows() {
    return new Param<>(
        this,
        "keepRows",
        "longest rows that the sketch keeps exactly, as in 500 or 16d; empty for the sketch's own");
  }

  /** Returns {@link #keepRows}. */
  default String getKeepRows() {
    return getOrDefault(keepRows());
  }

  /** A learned sketch, as a path on the driver or a Hadoop URI; none by default. */
  default Param<String> sketchFile() {
    return new Param<>(
        this,
        "sketchFile",
        "learned sketch: a path on the driver or a Hadoop URI; needs rowKeyCol or rowIndexCol");
  }

  /** Returns {@link #sketchFile}. */
  default String getSketchFile() {
    return getOrDefault(sketchFile());
  }

  /** The column that ties rows to the sketch file, counting from 0. Only a sketch file reads it. */
  default Param<String> rowIndexCol() {
    return new Param<>(
        this, "rowIndexCol", "column of each row's index in the sketch file, from 0");
  }

  /** Returns {@link #rowIndexCol}. */
  default String getRowIndexCol() {
    return getOrDefault(rowIndexCol());
  }

  /**
   * The column that names each row, for a sketch file that was trained with keys; none by default.
   */
  default Param<String> rowKeyCol() {
    return new Param<>(
        this,
        "rowKeyCol",
        "column of text or whole numbers that names each row, for a sketch file with keys");
  }

  /** Returns {@link #rowKeyCol}. */
  default String getRowKeyCol() {
    return getOrDefault(rowKeyCol());
  }

  /** Whether rows of the sketch file may be absent, as in a fold; false by default. */
  default BooleanParam allowMissingRows() {
    return new BooleanParam(
        this, "allowMissingRows", "whether rows of the sketch file may be absent, as in a fold");
  }

  /** Returns {@link #allowMissingRows}. */
  default boolean getAllowMissingRows() {
    return (Boolean) getOrDefault(allowMissingRows());
  }

  /** The bound on the estimated ‖A(x − x*)‖ / ‖b‖; 1e-10 by default. */
  default DoubleParam tol() {
    return new DoubleParam(
        this,
        "tol",
        "bound on the estimated |A(x - x*)| / |b|",
        ParamValidators.inRange(0, 1, true, false));
  }

  /** Returns {@link #tol}. */
  default double getTol() {
    return (Double) getOrDefault(tol());
  }

  /** The iteration limit; 1000 by default. */
  default IntParam maxIter() {
    return new IntParam(this, "maxIter", "iteration limit", ParamValidators.gtEq(0));
  }

  /** Returns {@link #maxIter}. */
  default int getMaxIter() {
    return (Integer) getOrDefault(maxIter());
  }

  /** The seed of random sketches; 0 by default. */
  default LongParam seed() {
    return new LongParam(this, "seed", "seed of random sketches");
  }

  /** Returns {@link #seed}. */
  default long getSeed() {
    return (Long) getOrDefault(seed());
  }

  /** Whether a fit that does not converge logs a warning in place of throwing; false by default. */
  default BooleanParam allowUnconverged() {
    return new BooleanParam(
        this,
        "allowUnconverged",
        "whether a fit that does not converge gives its best iterate and a warning, not an exception");
  }

  /** Returns {@link #allowUnconverged}. */
  default boolean getAllowUnconverged() {
    return (Boolean) getOrDefault(allowUnconverged());
  }
}
