package io.github.hessketch.linalg.internal.kernel;

/** A running sum of products in twice the working precision. */
public final class PreciseSum {
  /** Room for a vector's lanes, which the Vector API sums precisely only by way of memory. */
  final double[] lanes = new double[Kernels.MOST_LANES];

  private double high;
  private double low;
  private double squares;

  /** Returns the sum as plain arithmetic would have it. */
  public double high() {
    return high;
  }

  /** Returns what rounding has left out of {@link #high}. */
  public double low() {
    return low;
  }

  /** Returns the sum, rounded once. */
  public double value() {
    return high + low;
  }

  /** Returns the sum of the squared terms. */
  public double squares() {
    return squares;
  }

  /** Returns to the empty sum. */
  public void clear() {
    high = 0;
    low = 0;
    squares = 0;
  }

  /** Adds the term ab. */
  public void addProduct(double a, double b) {
    double product = a * b;
    add(product, Compensated.productError(a, b, product), product * product);
  }

  /** Adds another sum. */
  void add(double otherHigh, double otherLow, double otherSquares) {
    double sum = high + otherHigh;
    low += Compensated.sumError(high, otherHigh, sum) + otherLow;
    high = sum;
    squares += otherSquares;
  }
}
