package io.github.hessketch.inference.internal.sparse;

import io.github.hessketch.linalg.internal.kernel.Vectors;

/**
 * Solves Hp = g on the face of a {@link BlockFactor} by preconditioned conjugate gradients, where H
 * is the Hessian of the loss and the ridge.
 */
final class FaceSystem {
  private final WorkingHessian hessian;
  private final BlockFactor factor;
  private final double[] ridges;
  private final double[] residual;
  private double[] direction;
  private double squares;

  /** The value at 0 of the polynomial in M⁻¹H that takes g to the direction. */
  private double directionAtZero = 1;

  private double inverseTrace;
  final double[] solution;

  /** Takes R⁻ᵀg, and overwrites it. */
  FaceSystem(WorkingHessian hessian, BlockFactor factor, double[] ridges, double[] whitened) {
    this.hessian = hessian;
    this.factor = factor;
    this.ridges = ridges;
    residual = whitened;
    direction = whitened.clone();
    squares = Vectors.dot(residual, residual);
    solution = new double[whitened.length];
  }

  /** Returns ‖R⁻ᵀ(g − Hp)‖, by the recurrence. */
  double residual() {
    return Math.sqrt(squares);
  }

  /**
   * Returns Σ1/θ over the Ritz values θ of M⁻¹H. The residual is g times Π(1 − M⁻¹H/θ), so the
   * steps have left at least half of g's component along any eigenvalue below 1/(2Σ1/θ).
   */
  double inverseTrace() {
    return inverseTrace;
  }

  /** Takes one step, or returns false if H has no curvature along it. */
  boolean step() {
    double[] move = factor.unwhiten(direction);
    double[] image = hessian.times(move, ridges);
    double length = squares / Vectors.dot(move, image);
    if (!(length > 0 && Double.isFinite(length))) {
      return false;
    }
    Vectors.axpy(length, move, solution);
    Vectors.axpy(-length, factor.whiten(image), residual);
    double left = Vectors.dot(residual, residual);
    direction = Vectors.plus(residual, left / squares, direction);
    inverseTrace += length * directionAtZero;
    directionAtZero = 1 + left / squares * directionAtZero;
    squares = left;
    return true;
  }
}
