package io.github.hessketch.models;

import io.github.hessketch.linalg.TallMatrix;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.support.Threads;

/**
 * How well a sketch S embeds the column space of one matrix, from the singular values of SU, where
 * U is an orthonormal basis of that space.
 *
 * @param smallest the least singular value of SU, 0 if the sketch loses rank
 * @param largest the greatest singular value of SU
 * @param loss the training loss ‖(AR⁻¹)'AR⁻¹ − I‖ in the Frobenius norm, with R from the QR of SA
 */
public record SketchQuality(double smallest, double largest, double loss) {
  /** Measures one round of a sketch exactly, in O(nd²). */
  public static SketchQuality of(Sketch sketch, TallMatrix a, int round) {
    HessianFactor exact = HessianFactor.of(a.source(), Threads.available());
    return ofSingularValues(
        exact.relativeSingularValues(sketch.apply(a, round), Threads.available()));
  }

  /** Summarises the singular values of SU, given in falling order. */
  public static SketchQuality ofSingularValues(double[] values) {
    if (values.length == 0) {
      return new SketchQuality(1, 1, 0);
    }
    double squares = 0;
    for (double value : values) {
      squares += Math.pow(1 / (value * value) - 1, 2);
    }
    return new SketchQuality(values[values.length - 1], values[0], Math.sqrt(squares));
  }

  /** Returns κ, the condition number of AR⁻¹. */
  public double condition() {
    return smallest == 0 ? Double.POSITIVE_INFINITY : largest / smallest;
  }

  /** Returns (κ − 1)/(κ + 1): the share of the error that one accelerated pass leaves. */
  public double contraction() {
    return smallest == 0 ? 1 : (largest - smallest) / (largest + smallest);
  }
}
