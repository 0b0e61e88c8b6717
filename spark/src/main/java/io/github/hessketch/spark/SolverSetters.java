package io.github.hessketch.spark;

import org.apache.spark.ml.param.ParamPair;

/**
 * The setters that both estimators share. {@link SolverParams} describes each param.
 *
 * @param <E> the estimator
 */
public interface SolverSetters<E extends SolverSetters<E>> extends SolverParams {

  /** Sets {@link #weightCol}. */
  default E setWeightCol(String value) {
    return with(weightCol().w(value));
  }

  /** Sets {@link #offsetCol}. */
  default E setOffsetCol(String value) {
    return with(offsetCol().w(value));
  }

  /** Sets {@link #fitIntercept}. */
  default E setFitIntercept(boolean value) {
    return with(fitIntercept().w(value));
  }

  /** Sets {@link #ridge}. */
  default E setRidge(double value) {
    return with(ridge().w(value));
  }

  /** Sets {@link #l1Penalty}. */
  default E setL1Penalty(double value) {
    return with(l1Penalty().w(value));
  }

  /** Sets {@link #l1Ratio}. */
  default E setL1Ratio(double value) {
    return with(l1Ratio().w(value));
  }

  /** Sets {@link #penaltyFactors}. */
  default E setPenaltyFactors(double... value) {
    return with(penaltyFactors().w(value.clone()));
  }

  /** Sets {@link #l1Radius}. */
  default E setL1Radius(double value) {
    return with(l1Radius().w(value));
  }

  /** Sets {@link #nuclearRadius}. */
  default E setNuclearRadius(double value) {
    return with(nuclearRadius().w(value));
  }

  /** Sets {@link #nonnegative}. */
  default E setNonnegative(boolean value) {
    return with(nonnegative().w(value));
  }

  /** Sets {@link #lowerBounds}. */
  default E setLowerBounds(double... value) {
    return with(lowerBounds().w(value.clone()));
  }

  /** Sets {@link #upperBounds}. */
  default E setUpperBounds(double... value) {
    return with(upperBounds().w(value.clone()));
  }

  /** Sets {@link #simplex}. */
  default E setSimplex(boolean value) {
    return with(simplex().w(value));
  }

  /** Sets {@link #convexSet}. */
  default E setConvexSet(String value) {
    return with(convexSet().w(value));
  }

  /** Sets {@link #standardize}. */
  default E setStandardize(boolean value) {
    return with(standardize().w(value));
  }

  /** Sets {@link #sketch}. */
  default E setSketch(String value) {
    return with(sketch().w(value));
  }

  /** Sets {@link #sketchRows}. */
  default E setSketchRows(String value) {
    return with(sketchRows().w(value));
  }

  /** Sets {@link #keepRows}. */
  default E setKeepRows(String value) {
    return with(keepRows().w(value));
  }

  /** Sets {@link #sketchFile}. */
  default E setSketchFile(String value) {
    return with(sketchFile().w(value));
  }

  /** Sets {@link #rowIndexCol}. */
  default E setRowIndexCol(String value) {
    return with(rowIndexCol().w(value));
  }

  /** Sets {@link #rowKeyCol}. */
  default E setRowKeyCol(String value) {
    return with(rowKeyCol().w(value));
  }

  /** Sets {@link #allowMissingRows}. */
  default E setAllowMissingRows(boolean value) {
    return with(allowMissingRows().w(value));
  }

  /** Sets {@link #tol}. */
  default E setTol(double value) {
    return with(tol().w(value));
  }

  /** Sets {@link #maxIter}. */
  default E setMaxIter(int value) {
    return with(maxIter().w(value));
  }

  /** Sets {@link #seed}. */
  default E setSeed(long value) {
    return with(seed().w(value));
  }

  /** Sets {@link #allowUnconverged}. */
  default E setAllowUnconverged(boolean value) {
    return with(allowUnconverged().w(value));
  }

  @SuppressWarnings("unchecked") // E is the class that implements this
  private E with(ParamPair<?> pair) {
    return (E) set(pair);
  }
}
