package io.github.hessketch.inference.internal.loss;

/** The logarithm of the gamma function. */
public final class LogGamma {
  /** From here on, the first term that is left out of Stirling's series is below 1e-15. */
  private static final double LARGE = 15;

  private LogGamma() {}

  /** Returns log Γ(x) for x &gt; 0, by Γ(x) = Γ(x + 1)/x and Stirling's series. */
  public static double of(double x) {
    double y = x;
    double product = 1;
    for (; y < LARGE; y++) {
      product *= y;
    }
    double s = 1 / (y * y);
    double series = 1.0 / 12 - s * (1.0 / 360 - s * (1.0 / 1260 - s * (1.0 / 1680 - s / 1188)));
    return (y - 0.5) * Math.log(y) - y + Math.log(2 * Math.PI) / 2 + series / y - Math.log(product);
  }
}
