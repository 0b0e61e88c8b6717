package io.github.hessketch.linalg.internal.kernel;

/** Error-free transformations, for sums in twice the working precision. */
public final class Compensated {
  private static final double SPLITTER = 0x1p27 + 1;

  private Compensated() {}

  /** Returns a + b - sum exactly, where sum is the rounded a + b (Knuth). */
  public static double sumError(double a, double b, double sum) {
    double shifted = sum - a;
    return (a - (sum - shifted)) + (b - shifted);
  }

  /** Returns ab - product exactly (Dekker). It avoids Math.fma, which some processors emulate. */
  public static double productError(double a, double b, double product) {
    double aHigh = SPLITTER * a - (SPLITTER * a - a);
    double bHigh = SPLITTER * b - (SPLITTER * b - b);
    double aLow = a - aHigh;
    double bLow = b - bHigh;
    return ((aHigh * bHigh - product) + aHigh * bLow + aLow * bHigh) + aLow * bLow;
  }

  /** Adds a(high + low) to {@code yHigh[j] + yLow[j]}. */
  public static void addProduct(
      double a, double high, double low, double[] yHigh, double[] yLow, int j) {
    double product = a * high;
    double sum = yHigh[j] + product;
    yLow[j] += sumError(yHigh[j], product, sum) + productError(a, high, product) + a * low;
    yHigh[j] = sum;
  }
}
