package io.github.hessketch.inference.internal.penalty;

import io.github.hessketch.inference.internal.Roundoff;
import io.github.hessketch.linalg.InvalidInputException;
import java.util.Arrays;

/** An interval, never empty, for each column's coefficient. */
final class Bounds {
  static final Bounds NONE = new Bounds(new double[0], new double[0], Double.NEGATIVE_INFINITY);

  /** Both are empty where all columns have the same bounds. */
  private final double[] lower;

  private final double[] upper;

  /** A further lower bound on every coefficient. */
  private final double floor;

  private Bounds(double[] lower, double[] upper, double floor) {
    this.lower = lower;
    this.upper = upper;
    this.floor = floor;
    for (int j = 0; j < lower.length; j++) {
      // The difference is NaN for a NaN, and for two infinities of one sign.
      if (!(upper(j) - lower(j) >= 0)) {
        throw new InvalidInputException(
            "the bounds are empty for coefficient %d of %d: no number is at least %s and at most %s"
                .formatted(j + 1, lower.length, lower(j), upper(j)));
      }
    }
  }

  static Bounds of(double[] lower, double[] upper) {
    if (lower.length != upper.length || lower.length == 0) {
      throw new InvalidInputException(
          "there are %d lower and %d upper bounds; give one of each for each column"
              .formatted(lower.length, upper.length));
    }
    return new Bounds(lower.clone(), upper.clone(), Double.NEGATIVE_INFINITY);
  }

  /** Returns the part of these bounds where x ≥ 0. */
  Bounds nonnegative() {
    return new Bounds(lower, upper, 0);
  }

  Bounds select(int[] columns) {
    return lower.length == 0
        ? this
        : new Bounds(
            Arrays.stream(columns).mapToDouble(j -> lower[j]).toArray(),
            Arrays.stream(columns).mapToDouble(j -> upper[j]).toArray(),
            floor);
  }

  /** Returns the number of columns, or 0 if the bounds suit any number. */
  int columns() {
    return lower.length;
  }

  double lower(int column) {
    return lower.length == 0 ? floor : Math.max(floor, lower[column]);
  }

  double upper(int column) {
    return upper.length == 0 ? Double.POSITIVE_INFINITY : upper[column];
  }

  /** Returns whether every x is within the bounds. */
  boolean unbounded() {
    return Double.isInfinite(floor)
        && Arrays.stream(lower).allMatch(Double::isInfinite)
        && Arrays.stream(upper).allMatch(Double::isInfinite);
  }

  /** Checks that the entries of some x within the bounds sum to 1. */
  void requireSumOfOne() {
    double least = Arrays.stream(lower).map(bound -> Math.max(floor, bound)).sum();
    double most = upper.length == 0 ? 1 : Arrays.stream(upper).sum();
    if (least > 1 + Roundoff.ARITHMETIC || most < 1 - Roundoff.ARITHMETIC) {
      throw new InvalidInputException(
          "the simplex is empty within the bounds: the coefficients must sum to 1, but their "
              + (least > 1 ? "lower bounds sum to " + least : "upper bounds sum to " + most));
    }
  }
}
