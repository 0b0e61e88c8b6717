package io.github.hessketch.inference.internal.terms;

/**
 * The penalty Σ weightⱼ|xⱼ| subject to lower ≤ x ≤ upper, whose terms each depend on one
 * coordinate. Each term is linear on at most two pieces, which meet at 0.
 */
public final class SeparableTerms {
  private final double[] weights;
  private final double[] lower;
  private final double[] upper;

  /** Keeps the arrays. */
  public SeparableTerms(double[] weights, double[] lower, double[] upper) {
    this.weights = weights;
    this.lower = lower;
    this.upper = upper;
  }

  /** Returns the terms of some coordinates. */
  public SeparableTerms select(int[] coordinates) {
    SeparableTerms some =
        new SeparableTerms(
            new double[coordinates.length],
            new double[coordinates.length],
            new double[coordinates.length]);
    for (int k = 0; k < coordinates.length; k++) {
      some.weights[k] = weights[coordinates[k]];
      some.lower[k] = lower[coordinates[k]];
      some.upper[k] = upper[coordinates[k]];
    }
    return some;
  }

  /** Returns the weight of a coordinate's magnitude. */
  public double weight(int j) {
    return weights[j];
  }

  /** Returns the value within a coordinate's bounds that is nearest to the given one. */
  public double clip(int j, double value) {
    return value < lower[j] ? lower[j] : value > upper[j] ? upper[j] : value;
  }

  /** Returns whether a value is at neither a bound nor a kink. */
  public boolean inside(int j, double value) {
    return (value != 0 || weights[j] == 0) && lower[j] < value && value < upper[j];
  }

  /** Returns where the linear piece ends that a coordinate enters if it moves this way. */
  public double end(int j, double value, double way) {
    return weights[j] > 0 && value * way < 0 ? clip(j, 0) : way > 0 ? upper[j] : lower[j];
  }

  /**
   * Returns the rate at which the objective falls as a coordinate moves up (way 1) or down (way
   * −1), given the negative gradient of the smooth part. It is −∞ if a bound forbids the move.
   */
  private double gain(int j, double value, double descent, double way) {
    if (value == (way > 0 ? upper[j] : lower[j])) {
      return Double.NEGATIVE_INFINITY;
    }
    return way * descent - (value * way < 0 ? -weights[j] : weights[j]);
  }

  /** Returns the greater gain of the two ways. It is at most 0 where the coordinate is optimal. */
  public double gain(int j, double value, double descent) {
    double up = gain(j, value, descent, 1);
    double down = gain(j, value, descent, -1);
    return up > down ? up : down;
  }

  /** Returns the negative subgradient of least norm. */
  public double[] steepest(double[] x, double[] descent) {
    double[] steepest = new double[x.length];
    for (int j = 0; j < x.length; j++) {
      double up = gain(j, x[j], descent[j], 1);
      double down = gain(j, x[j], descent[j], -1);
      // A gradient that is NaN stays so.
      steepest[j] = up <= 0 && down <= 0 ? 0 : up > 0 ? up : -down;
    }
    return steepest;
  }

  /** Returns the penalty. */
  public double value(double[] x) {
    double sum = 0;
    for (int j = 0; j < x.length; j++) {
      sum += weights[j] * Math.abs(x[j]);
    }
    return sum;
  }

  /**
   * Returns whether the penalty or the bounds keep every coordinate from {@code first} on finite.
   */
  public boolean confines(int first) {
    for (int j = first; j < weights.length; j++) {
      if (weights[j] == 0 && Double.isInfinite(upper[j] - lower[j])) {
        return false;
      }
    }
    return true;
  }

  /** Returns whether any value of the second coordinate can move to the first at no cost. */
  public boolean merges(int first, int second) {
    return weights[first] <= weights[second]
        && (lower[second] == 0 || lower[first] == Double.NEGATIVE_INFINITY)
        && (upper[second] == 0 || upper[first] == Double.POSITIVE_INFINITY);
  }
}
