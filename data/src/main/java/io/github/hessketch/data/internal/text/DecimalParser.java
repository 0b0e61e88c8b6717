package io.github.hessketch.data.internal.text;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import io.github.hessketch.data.internal.Limits;
import java.util.Arrays;

/**
 * Parses decimal numbers, correctly rounded. The common forms are settled here in one scan, and the
 * library gets the rest: with it alone, a table with the 19 digits that NumPy writes takes over
 * twice as long to read.
 */
public final class DecimalParser {
  /** All the powers of ten that a double holds exactly. */
  private static final double[] POWERS_OF_TEN = {
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22
  };

  /** So many digits fit an unsigned long. */
  private static final int LONG_DIGITS = 19;

  private static final int NO_EXPONENT = Integer.MIN_VALUE;

  private DecimalParser() {}

  /** Digits with an optional sign, decimal mark and exponent; NaN for anything else. */
  public static double parse(char[] text, int from, int to, char mark) {
    if (from == to || to - from > Limits.NUMBER_CHARACTERS) {
      return Double.NaN;
    }
    int minus = oneIfEqual(text[from], '-');
    int start = from + minus + oneIfEqual(text[from], '+');
    long mantissa = 0;
    int markAt = -1;
    int end = start;
    for (; end < to; end++) {
      char c = text[end];
      if (c >= '0' && c <= '9') {
        mantissa = 10 * mantissa + (c - '0');
      } else if (c == mark && markAt < 0) {
        markAt = end;
      } else {
        break;
      }
    }
    int digits = end - start - (markAt < 0 ? 0 : 1);
    int exponent = end == to ? 0 : exponent(text, end, to);
    if (digits == 0 || exponent == NO_EXPONENT) {
      return Double.NaN;
    }
    int power = markAt < 0 ? exponent : exponent - (end - markAt - 1);
    boolean fits = digits <= LONG_DIGITS || digits - leadingZeros(text, start, end) <= LONG_DIGITS;
    double value = fits ? scale(mantissa, power) : Double.NaN;
    if (Double.isNaN(value)) {
      value = parseWithLibrary(Arrays.copyOfRange(text, start, to), markAt - start, end - start);
    }
    return value * (1 - 2 * minus);
  }

  /** Without a branch: signs are as good as random, so the processor would guess half wrongly. */
  private static int oneIfEqual(char first, char second) {
    return ((first ^ second) - 1) >>> 31;
  }

  /** The unsigned mantissa times 10^power, or NaN where this cannot be sure of the rounding. */
  private static double scale(long mantissa, int power) {
    if (Math.abs(power) >= POWERS_OF_TEN.length) {
      return Double.NaN;
    }
    double factor = POWERS_OF_TEN[Math.abs(power)];
    if (mantissa >>> 53 == 0) {
      // Both operands are exact, so there is one rounding.
      return power < 0 ? (double) mantissa / factor : (double) mantissa * factor;
    }
    if (power > 0) {
      return Double.NaN;
    }
    // The quotient of the top 53 bits, then that of the exact remainder and the low 11 bits.
    double high = (double) (mantissa >>> 11) * 0x1p11;
    double quotient = high / factor;
    double rest = (Math.fma(-quotient, factor, high) + (double) (mantissa & 0x7ff)) / factor;
    double value = quotient + rest * (1 + 0x1p-40);
    return value == quotient + rest * (1 - 0x1p-40) ? value : Double.NaN;
  }

  private static int leadingZeros(char[] text, int from, int to) {
    int zeros = 0;
    for (int at = from; at < to && (text[at] < '1' || text[at] > '9'); at++) {
      zeros += text[at] == '0' ? 1 : 0;
    }
    return zeros;
  }

  /** Reads {@code e-12} and the like, capped. Fortran writes a D for the E. */
  private static int exponent(char[] text, int from, int to) {
    char letter = (char) (text[from] | 0x20);
    boolean signed = from + 1 < to && (text[from + 1] == '-' || text[from + 1] == '+');
    int start = signed ? from + 2 : from + 1;
    if ((letter != 'e' && letter != 'd') || start == to) {
      return NO_EXPONENT;
    }
    int exponent = 0;
    for (int at = start; at < to; at++) {
      if (text[at] < '0' || text[at] > '9') {
        return NO_EXPONENT;
      }
      exponent = Math.min(10 * exponent + (text[at] - '0'), 1_000_000);
    }
    return text[from + 1] == '-' ? -exponent : exponent;
  }

  private static double parseWithLibrary(char[] copy, int markAt, int exponentAt) {
    if (markAt >= 0) {
      copy[markAt] = '.';
    }
    if (exponentAt < copy.length) {
      copy[exponentAt] = 'e';
    }
    return JavaDoubleParser.parseDouble(copy);
  }
}
