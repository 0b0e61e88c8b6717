package io.github.hessketch.data;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.util.Arrays;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads numbers as programs write them, and as people do. */
final class Numbers {
  private static final double[] POWERS_OF_TEN = {
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
  };
  private static final Set<String> MISSING =
      Set.of(
          "", "na", "n/a", "n.a.", "nan", "-nan", "+nan", "null", "none", "nil", "missing", "<na>",
          "\\n", "?", ".", "..", "-", "--", "#n/a", "#na", "#div/0!", "#value!", "#ref!", "#num!",
          "#name?", "#null!");
  private static final Set<String> INFINITE =
      Set.of("inf", "+inf", "-inf", "infinity", "+infinity", "-infinity", "∞", "-∞");

  /** Thousands in groups of three, or in India's groups of two; then a fraction. */
  private static final Pattern GROUPED_WITH_POINT =
      Pattern.compile(
          "[+-]?[1-9]\\d{0,2}(?:([, '’])\\d{3}(?:\\1\\d{3}){0,9}|(?:,\\d\\d){1,9},\\d{3})(?:\\.\\d*)?");

  private static final Pattern GROUPED_WITH_COMMA =
      Pattern.compile("[+-]?[1-9]\\d{0,2}([. '’])\\d{3}(?:\\1\\d{3}){0,9}(?:,\\d*)?");

  /** A number with a currency sign, a short unit or an accountant's brackets. */
  private static final Pattern QUANTITY =
      Pattern.compile("[-+(<>~]? ?\\p{Sc}? ?-?([.,]?\\d[\\d.,]*+)(?: ?[^\\d\\s]{1,5})?");

  private Numbers() {}

  /** Digits with an optional sign, decimal mark and exponent; NaN for anything else. */
  static double plain(char[] text, int from, int to, char mark) {
    if (from == to || to - from > Limits.NUMBER_CHARACTERS) {
      return Double.NaN;
    }
    boolean negative = text[from] == '-';
    int start = negative || text[from] == '+' ? from + 1 : from;
    long mantissa = 0;
    int markAt = -1;
    int at = start;
    for (; at < to; at++) {
      char c = text[at];
      if (c >= '0' && c <= '9') {
        mantissa = 10 * mantissa + (c - '0');
      } else if (c == mark && markAt < 0) {
        markAt = at;
      } else {
        break;
      }
    }
    int digits = at - start - (markAt < 0 ? 0 : 1);
    if (digits == 0 || (at < to && !isExponent(text, at, to))) {
      return Double.NaN;
    }
    if (at == to && digits < POWERS_OF_TEN.length) {
      // Both operands are exact, so their quotient is correctly rounded.
      double value =
          markAt < 0 ? (double) mantissa : (double) mantissa / POWERS_OF_TEN[to - markAt - 1];
      return negative ? -value : value;
    }
    if ((markAt < 0 || mark == '.') && (at == to || text[at] == 'e' || text[at] == 'E')) {
      return JavaDoubleParser.parseDouble(text, from, to - from);
    }
    return parseRespelled(Arrays.copyOfRange(text, from, to), markAt - from, at - from);
  }

  /** Fortran writes a D for the E. */
  private static boolean isExponent(char[] text, int from, int to) {
    char letter = (char) (text[from] | 0x20);
    int at =
        from + 1 < to && (text[from + 1] == '-' || text[from + 1] == '+') ? from + 2 : from + 1;
    if ((letter != 'e' && letter != 'd') || at == to) {
      return false;
    }
    while (at < to && text[at] >= '0' && text[at] <= '9') {
      at++;
    }
    return at == to;
  }

  private static double parseRespelled(char[] copy, int markAt, int exponentAt) {
    if (markAt >= 0) {
      copy[markAt] = '.';
    }
    if (exponentAt < copy.length) {
      copy[exponentAt] = 'e';
    }
    return JavaDoubleParser.parseDouble(copy);
  }

  /** A number with thousands separators, typographic characters or as a truth value; else NaN. */
  static double lenient(String cell, char mark) {
    if (cell.length() > Limits.NUMBER_CHARACTERS) {
      return Double.NaN;
    }
    String text = fold(cell);
    double value = plain(text.toCharArray(), 0, text.length(), mark);
    if (!Double.isNaN(value)) {
      return value;
    }
    if ((mark == '.' ? GROUPED_WITH_POINT : GROUPED_WITH_COMMA).matcher(text).matches()) {
      char[] kept = new char[text.length()];
      int length = 0;
      for (int i = 0; i < text.length(); i++) {
        char c = text.charAt(i);
        if (c == mark || c == '-' || (c >= '0' && c <= '9')) {
          kept[length++] = c;
        }
      }
      return plain(kept, 0, length, mark);
    }
    return text.equalsIgnoreCase("true") ? 1 : text.equalsIgnoreCase("false") ? 0 : Double.NaN;
  }

  /** Maps full-width forms, typographic minus signs and no-break spaces to ASCII. */
  private static String fold(String cell) {
    char[] text = cell.toCharArray();
    for (int i = 0; i < text.length; i++) {
      char c = text[i];
      if (c >= '！' && c <= '～') {
        text[i] = (char) (c - '！' + '!');
      } else if (c == '−' || c == '–' || c == '—') {
        text[i] = '-';
      } else if (c > '~' && Character.isSpaceChar(c)) {
        text[i] = ' ';
      }
    }
    return new String(text).strip();
  }

  static boolean isNumber(String cell) {
    return !Double.isNaN(lenient(cell, '.')) || !Double.isNaN(lenient(cell, ','));
  }

  static boolean isMissing(String cell) {
    return MISSING.contains(fold(cell).toLowerCase(Locale.ROOT));
  }

  static boolean isInfinite(String cell) {
    return INFINITE.contains(fold(cell).toLowerCase(Locale.ROOT));
  }

  static boolean isQuantity(String cell) {
    Matcher matcher = QUANTITY.matcher(fold(cell));
    return matcher.matches() && isNumber(matcher.group(1));
  }
}
