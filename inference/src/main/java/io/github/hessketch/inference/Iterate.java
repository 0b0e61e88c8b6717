package io.github.hessketch.inference;

import io.github.hessketch.inference.internal.Coefficients;
import org.ejml.data.DMatrixRMaj;

/** The state of a solve after one iteration. */
public final class Iterate {
  private final int iteration;
  private final int passes;
  private final double seconds;
  private final Coefficients coefficients;

  Iterate(int iteration, int passes, double seconds, Coefficients coefficients) {
    this.iteration = iteration;
    this.passes = passes;
    this.seconds = seconds;
    this.coefficients = coefficients;
  }

  /** Returns the number of iterations so far, from 1. */
  public int iteration() {
    return iteration;
  }

  /** Returns the number of passes over A so far. */
  public int passes() {
    return passes;
  }

  /** Returns the time so far, less that spent in the listener. */
  public double seconds() {
    return seconds;
  }

  /** Returns x, for a problem with one output. */
  public double[] x() {
    return coefficients.vector();
  }

  /** Returns X, of shape d x k. */
  public DMatrixRMaj coefficients() {
    return coefficients.matrix();
  }

  /** Returns one intercept for each output, or none if the problem has none. */
  public double[] intercepts() {
    return coefficients.intercepts();
  }
}
