package io.github.hessketch.inference.internal.statistics;

import io.github.hessketch.inference.internal.loss.LogGamma;
import java.util.function.IntToDoubleFunction;

/**
 * Student's t distribution.
 *
 * @param freedom its degrees of freedom; infinite for the normal distribution
 */
public record StudentT(double freedom) {
  /**
   * Beyond this the normal tail is used. At t = 4 it differs by 7e-6 of itself, and the rounding of
   * the t tail's terms, which grow with the degrees of freedom, would soon be larger.
   */
  private static final double NEARLY_NORMAL = 1e7;

  /** The fractions need about √freedom terms at worst. */
  private static final int MOST_TERMS = 100_000;

  /** Returns the probability of a value at least as far from 0. */
  public double twoSidedTail(double t) {
    double square = t * t;
    if (!(square > 0 && square < Double.POSITIVE_INFINITY)) {
      return Double.isNaN(square) ? Double.NaN : square == 0 ? 1 : 0;
    }
    if (freedom > NEARLY_NORMAL) {
      return normalTail(Math.abs(t));
    }
    // The tail is the incomplete beta function I_x(ν/2, 1/2) at x = ν/(ν + t²).
    double a = freedom / 2;
    double x = freedom / (freedom + square);
    double rest = square / (freedom + square);
    double front =
        Math.exp(
            LogGamma.of(a + 0.5)
                - LogGamma.of(a)
                - LogGamma.of(0.5)
                - a * Math.log1p(square / freedom)
                + Math.log(rest) / 2);
    return x < (a + 1) / (a + 2.5)
        ? front * betaFraction(a, 0.5, x) / a
        : 1 - front * betaFraction(0.5, a, rest) / 0.5;
  }

  /** Returns the t whose {@link #twoSidedTail} is this probability, by bisection. */
  public double criticalValue(double tail) {
    double low = 0;
    double high = 1;
    while (twoSidedTail(high) > tail) {
      high *= 2;
    }
    for (double middle = high / 2; middle > low && middle < high; middle = (low + high) / 2) {
      if (twoSidedTail(middle) > tail) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return high;
  }

  private static double normalTail(double z) {
    double twiceDensity = Math.exp(-z * z / 2) * Math.sqrt(2 / Math.PI);
    if (z > 2) {
      // Laplace's fraction for Mills's ratio, which converges quickly out here.
      return twiceDensity / z * fraction(k -> k / (z * z));
    }
    // The centre's probability is 2φ(z)(z + z³/3 + z⁵/(3·5) + ...).
    double sum = 0;
    double term = z;
    for (int k = 3; sum + term > sum; k += 2) {
      sum += term;
      term *= z * z / k;
    }
    return 1 - twiceDensity * sum;
  }

  /** The incomplete beta function's fraction, which converges for x &lt; (a + 1)/(a + b + 2). */
  private static double betaFraction(double a, double b, double x) {
    return fraction(
        k -> {
          int m = k / 2;
          double numerator = k % 2 == 0 ? m * (b - m) : -(a + m) * (a + b + m);
          return numerator * x / ((a + k - 1) * (a + k));
        });
  }

  /** Returns 1/(1 + d₁/(1 + d₂/(1 + ...))), by Lentz's method. */
  private static double fraction(IntToDoubleFunction terms) {
    double value = 1;
    double numerators = 1;
    double denominators = 0;
    int settled = 0;
    // Odd and even terms differ in size, so two in a row must change nothing.
    for (int k = 1; k <= MOST_TERMS && settled < 2; k++) {
      double term = terms.applyAsDouble(k);
      denominators = 1 / (1 + term * denominators);
      numerators = 1 + term / numerators;
      value *= numerators * denominators;
      settled = Math.abs(numerators * denominators - 1) < 1e-15 ? settled + 1 : 0;
    }
    return 1 / value;
  }
}
