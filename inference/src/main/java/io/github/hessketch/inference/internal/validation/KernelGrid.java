package io.github.hessketch.inference.internal.validation;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.stream.IntStream;

/** Chooses the widths that a search for a kernel model tries when it is given none. */
public final class KernelGrid {
  private KernelGrid() {}

  /**
   * Returns rising widths for this many standardised columns, p. Two rows lie about √(2p) apart. At
   * a width of √p / 4 their kernel is e⁻¹⁶, so only near neighbours count. At 4√p it is 0.94, and
   * the model is close to a quadratic. Neighbouring widths differ by a factor of about √2.
   */
  public static double[] widths(int columns) {
    return IntStream.rangeClosed(-4, 4)
        .mapToDouble(step -> rounded(Math.sqrt(Math.scalb(Math.max(1.0, columns), step))))
        .toArray();
  }

  /** Two digits are enough for a grid this coarse, and a user can type them again. */
  private static double rounded(double value) {
    return new BigDecimal(value).round(new MathContext(2)).doubleValue();
  }
}
