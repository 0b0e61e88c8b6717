package io.github.hessketch.inference.internal.penalty;

import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;

/** How much rounding there is in a gradient, and how far it can move a minimiser. */
final class Rounding {
  /** The relative error of a gradient's entry: one ulp as given, and two roundings to scale it. */
  static final double OF_ENTRY = 2 * Vectors.EPSILON;

  private Rounding() {}

  /** Returns the error of a product with R, or of a solve, relative to its terms' size. */
  static double ofSum(int terms) {
    return (2 + Math.sqrt(terms)) * Vectors.EPSILON;
  }

  /** Returns a multiple of {@link #ofSum} that the error is very unlikely to exceed. */
  static double atMost(int terms) {
    return 8 * ofSum(terms);
  }

  /**
   * Estimates the largest ‖Me‖ with |e| ≤ noise from above. One step of Hager's ascent over the
   * signs of e finds most of it, and the result is doubled for the rest.
   */
  static double amplified(
      double[] noise, UnaryOperator<double[]> map, UnaryOperator<double[]> transposed) {
    SplittableRandom random = new SplittableRandom(noise.length);
    double[] error = new double[noise.length];
    for (int j = 0; j < error.length; j++) {
      error[j] = noise[j] * random.nextDouble(-1, 1);
    }
    double[] image = map.apply(error);
    double size = Vectors.norm(image);
    if (size < Double.MIN_NORMAL) {
      return size;
    }
    double[] ascent = transposed.apply(Vectors.times(1 / size, image));
    for (int j = 0; j < error.length; j++) {
      error[j] = Math.copySign(noise[j], ascent[j]);
    }
    return 2 * Math.max(size, Vectors.norm(map.apply(error)));
  }

  /** Returns a gradient's slope along the directions that R does not see, at unit column length. */
  static double unseen(HessianFactor factor, double[] gradient) {
    double unseen = 0;
    for (double[] direction : factor.nullDirections()) {
      unseen = Math.hypot(unseen, Vectors.dot(direction, gradient) / factor.scaledNorm(direction));
    }
    return unseen;
  }

  /** Returns a bound, or infinity for one that overflow made NaN. */
  static double orInfinite(double bound) {
    return Double.isNaN(bound) ? Double.POSITIVE_INFINITY : bound;
  }
}
