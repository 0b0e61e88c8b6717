package io.github.hessketch.training.evaluation.internal.report;

import java.math.BigDecimal;
import java.math.MathContext;

/** Numbers for people to read, the same in every locale. */
public final class NumberText {
  private NumberText() {}

  /** Rounds to so many significant digits: 0.0123, 1230, 1.23e-7. */
  public static String significant(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "-" : value > 0 ? "inf" : "-inf";
    }
    BigDecimal rounded = new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros();
    int exponent = rounded.precision() - rounded.scale() - 1;
    return exponent >= -4 && exponent < Math.max(digits, 6)
        ? rounded.toPlainString()
        : rounded.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
  }

  /** Three significant digits. */
  public static String brief(double value) {
    return significant(value, 3);
  }

  /** A share as a percentage: 0.211 is 21.1%. */
  public static String percent(double share) {
    return Double.isFinite(share) ? brief(100 * share) + "%" : brief(share);
  }

  /** A time in the unit that suits it: 45 us, 12.3 ms, 4 s. */
  public static String duration(double seconds) {
    return brief(seconds * perSecond(seconds)) + " " + unit(seconds);
  }

  /** The unit that suits a time. It is ASCII, for any terminal. */
  public static String unit(double seconds) {
    return seconds >= 1 ? "s" : seconds >= 1e-3 ? "ms" : "us";
  }

  /** How many of {@link #unit} make a second. */
  public static double perSecond(double seconds) {
    return seconds >= 1 ? 1 : seconds >= 1e-3 ? 1e3 : 1e6;
  }

  /** "1 pass", "2 passes". */
  public static String count(long count, String one, String many) {
    return count + " " + (count == 1 ? one : many);
  }
}
