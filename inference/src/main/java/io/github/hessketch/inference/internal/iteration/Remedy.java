package io.github.hessketch.inference.internal.iteration;

/** What can be done in place of a step. The {@link Driver} applies the first that is needed. */
public enum Remedy {
  /** Bring back some rows that were left out as saturated, since one has blocked a step. */
  RESTORE_ROWS,

  /** Factor the Hessian again, since the rows' curvatures have changed. */
  REFACTOR,

  /** Leave out the rows whose loss is within rounding of a limit that it never reaches. */
  DROP_SATURATED_ROWS,

  /** Sum all further gradients in twice the working precision. */
  RAISE_PRECISION,

  /**
   * Give the rows on linear parts of the loss less artificial curvature, as it hides a ridge or
   * shortens the steps.
   */
  REDUCE_ARTIFICIAL_CURVATURE,

  /** Go on to the next plan for a factor, since the sketch is ill-conditioned or too slow. */
  REPLACE_SKETCH,

  /** End without a certificate. */
  GIVE_UP
}
