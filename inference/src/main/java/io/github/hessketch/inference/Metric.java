package io.github.hessketch.inference;

import io.github.hessketch.linalg.internal.factor.HessianFactor;

/** An approximate Hessian M = R'R, with what the iteration has seen of the eigenvalues of M⁻¹H. */
final class Metric {
  final HessianFactor factor;

  /** Whether M is the Hessian itself, up to rounding. */
  final boolean exact;

  private final Curvature source;
  private final double stretch;
  private final double tolerableCondition;
  private double smallest = Double.POSITIVE_INFINITY;
  private double largest;

  Metric(
      HessianFactor factor,
      Curvature source,
      boolean exact,
      double stretch,
      double tolerableCondition) {
    this.factor = factor;
    this.source = source;
    this.exact = exact;
    this.stretch = stretch;
    this.tolerableCondition = tolerableCondition;
  }

  /** Returns 0 with the sketched problem's descent, from which one step solves that problem. */
  Point sketchedOrigin() {
    double[][] descent = source.descentAtOrigin();
    return new Point(
        new double[descent.length][factor.columns()], descent, new double[descent.length]);
  }

  /** Bounds the error in H's norm as a multiple of the gradient in the norm of M⁻¹. */
  double stretch() {
    return exact ? stretch : Math.max(stretch, 1 / Math.sqrt(smallest));
  }

  /** Notes a Rayleigh quotient of M⁻¹H. */
  void observe(double quotient) {
    if (quotient > 0) {
      smallest = Math.min(smallest, quotient);
      largest = Math.max(largest, quotient);
    }
  }

  /** Returns a step that suits the quotients seen so far. */
  double safeStep() {
    return exact || largest == 0 ? 1 : 1 / largest;
  }

  /** Returns a lower bound on the condition number of AR⁻¹. */
  double provenCondition() {
    return Math.sqrt(largest / smallest);
  }

  boolean provenBad() {
    return provenCondition() > tolerableCondition;
  }
}
