package io.github.hessketch.inference;

/**
 * A closed convex set of coefficients, given by its Euclidean projection.
 *
 * <p>A solve's status assumes that the set is convex and that the projection is right up to
 * rounding.
 */
@FunctionalInterface
public interface ConvexSet {
  /**
   * Returns the point of the set that is nearest to x.
   *
   * @param x one coefficient for each column of A, without the intercept; it is a copy, which may
   *     be changed and returned
   */
  double[] project(double[] x);
}
