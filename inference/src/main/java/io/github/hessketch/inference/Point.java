package io.github.hessketch.inference;

import io.github.hessketch.linalg.internal.kernel.Compensated;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.io.Serializable;

/**
 * Coefficients, with what one pass found out about the loss there. Arrays are indexed by output.
 */
final class Point implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The negative gradient of the loss, without the ridge. */
  final double[][] descent;

  final double[] losses;

  /** After a precise pass: what {@link #descent} lacks, until {@link #finish} adds it. */
  final double[][] descentLow;

  /**
   * After a precise pass: Σ (aᵢⱼ xⱼ)², weighted as the Hessian is. Rounding x changes Ax by ε times
   * its root.
   */
  final double[] squaredTerms;

  final Movement movement = new Movement();
  double[][] x = {};

  Point(int outputs, int columns, boolean precise) {
    descent = new double[outputs][columns];
    losses = new double[outputs];
    descentLow = new double[precise ? outputs : 0][columns];
    squaredTerms = new double[outputs];
  }

  Point(double[][] x, double[][] descent, double[] losses) {
    this.x = x;
    this.descent = descent;
    this.losses = losses;
    descentLow = new double[0][];
    squaredTerms = new double[x.length];
  }

  boolean precise() {
    return descentLow.length > 0;
  }

  void add(Point other) {
    Vectors.axpy(1, other.losses, losses);
    Vectors.axpy(1, other.squaredTerms, squaredTerms);
    movement.add(other.movement);
    for (int c = 0; c < descent.length; c++) {
      if (precise()) {
        for (int j = 0; j < descent[c].length; j++) {
          Compensated.addProduct(
              1, other.descent[c][j], other.descentLow[c][j], descent[c], descentLow[c], j);
        }
      } else {
        Vectors.axpy(1, other.descent[c], descent[c]);
      }
    }
  }

  /** Completes a sum over all rows. */
  Point finish(double[][] at) {
    x = at;
    for (int c = 0; c < descentLow.length; c++) {
      Vectors.axpy(1, descentLow[c], descent[c]);
    }
    return this;
  }
}
