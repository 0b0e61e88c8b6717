package io.github.hessketch.inference.sweep;

import java.util.Arrays;

/** A generated problem's penalties and constraints. Its fields are set once, by the generator. */
final class Restrictions {
  enum Region {
    EVERYWHERE,
    NONNEGATIVE,
    BOUNDS,
    L1_BALL,
    NONNEGATIVE_L1_BALL,
    SIMPLEX,
    NUCLEAR_BALL,
    /** A Euclidean ball, which the solver knows by its projection. */
    OWN_BALL,
    /** Bounds, which the solver knows by their projection. */
    OWN_BOX
  }

  Region region = Region.EVERYWHERE;
  double ridge;
  double l1;
  double radius = Double.POSITIVE_INFINITY;
  boolean standardized;
  final double[] factors;
  final double[] lower;
  final double[] upper;

  Restrictions(int columns) {
    factors = Dice.vector(columns, j -> 1);
    lower = new double[columns];
    upper = new double[columns];
    Arrays.fill(lower, Double.NEGATIVE_INFINITY);
    Arrays.fill(upper, Double.POSITIVE_INFINITY);
  }

  /** Returns the same terms for another number of columns. */
  Restrictions withBounds(double[] ownLower, double[] ownUpper) {
    Restrictions copy = new Restrictions(ownLower.length);
    copy.region = region;
    copy.ridge = ridge;
    copy.l1 = l1;
    copy.radius = radius;
    copy.standardized = standardized;
    System.arraycopy(factors, 0, copy.factors, 0, Math.min(factors.length, ownLower.length));
    Arrays.setAll(copy.lower, j -> ownLower[j]);
    Arrays.setAll(copy.upper, j -> ownUpper[j]);
    return copy;
  }

  /** Whether the radius bounds a Euclidean norm, which the nuclear norm of one column is. */
  boolean round() {
    return region == Region.NUCLEAR_BALL || region == Region.OWN_BALL;
  }

  boolean hasRadius() {
    return Double.isFinite(radius);
  }

  boolean hasFactors() {
    return Arrays.stream(factors).anyMatch(factor -> factor != 1);
  }

  /** Whether this coefficient is kept from running off. */
  boolean restrains(int column) {
    return column < factors.length && factors[column] > 0 && coercive();
  }

  /** Whether every penalised coefficient is kept from running off. */
  boolean coercive() {
    return ridge > 0 || l1 > 0 || hasRadius();
  }

  @Override
  public String toString() {
    boolean box = region == Region.BOUNDS || region == Region.OWN_BOX;
    return "%s, ridge %s, l1 %s, radius %s".formatted(region, ridge, l1, radius)
        + (hasFactors() ? ", factors " + Arrays.toString(factors) : "")
        + (box ? ", from " + Arrays.toString(lower) + " to " + Arrays.toString(upper) : "");
  }
}
