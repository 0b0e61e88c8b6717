package io.github.hessketch.inference.internal.penalty;

/**
 * weight ‖x‖₁ subject to ‖x‖₁ ≤ radius and perhaps x ≥ 0, for one output. The first {@code free}
 * coordinates take no part.
 */
public record L1Terms(double weight, double radius, boolean nonnegative, int free) {
  double norm(double[] x) {
    double norm = 0;
    for (int j = free; j < x.length; j++) {
      norm += Math.abs(x[j]);
    }
    return norm;
  }

  /**
   * Returns the rate at which growing a coordinate from 0, the best way allowed, lowers the loss.
   */
  double pull(double descent) {
    return nonnegative ? descent : Math.abs(descent);
  }

  /** Returns a copy of x, clipped at 0 and shrunk into the ball as needed. */
  double[] feasible(double[] x) {
    double[] inside = x.clone();
    for (int j = free; nonnegative && j < x.length; j++) {
      inside[j] = Math.max(0, x[j]);
    }
    double norm = norm(inside);
    for (int j = free; norm > radius && j < x.length; j++) {
      inside[j] *= radius / norm;
    }
    return inside;
  }

  /**
   * By convexity, at most the most that the linearised objective can gain within reach of the
   * optimum.
   */
  double gap(double[] x, double[] descent, double headroom) {
    double reach = weight > 0 ? Math.min(radius, headroom / weight) : radius;
    if (Double.isInfinite(reach)) {
      return Double.NaN;
    }
    double strongest = 0;
    double gap = 0;
    for (int j = free; j < x.length; j++) {
      strongest = Math.max(strongest, pull(descent[j]) - weight);
      gap += weight * Math.abs(x[j]) - descent[j] * x[j];
    }
    return gap + reach * strongest;
  }
}
