package io.github.hessketch.data.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.hessketch.data.internal.Limits;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** Reads numbers as people and spreadsheets write them. */
public final class LenientNumbers {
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

  private LenientNumbers() {}

  /** A number with thousands separators, typographic characters or as a truth value; else NaN. */
  public static double lenient(String cell, char mark) {
    if (cell.length() > Limits.NUMBER_CHARACTERS) {
      return Double.NaN;
    }
    String text = fold(cell);
    if (text.isEmpty() || Character.isLetter(text.charAt(0))) {
      return text.equalsIgnoreCase("true") ? 1 : text.equalsIgnoreCase("false") ? 0 : Double.NaN;
    }
    double value = DecimalParser.parse(text.toCharArray(), 0, text.length(), mark);
    if (!Double.isNaN(value)) {
      return value;
    }
    if (isGrouped(text, mark)) {
      char[] kept = new char[text.length()];
      int length = 0;
      for (int i = 0; i < text.length(); i++) {
        char c = text.charAt(i);
        if (c == mark || c == '-' || (c >= '0' && c <= '9')) {
          kept[length++] = c;
        }
      }
      return DecimalParser.parse(kept, 0, length, mark);
    }
    return Double.NaN;
  }

  /** The last character rules out most text, at a small part of the pattern's cost. */
  private static boolean isGrouped(String text, char mark) {
    char last = text.charAt(text.length() - 1);
    return (last == mark || (last >= '0' && last <= '9'))
        && (mark == '.' ? GROUPED_WITH_POINT : GROUPED_WITH_COMMA).matcher(text).matches();
  }

  /** Maps full-width forms, typographic minus signs and no-break spaces to ASCII. */
  public static String fold(String cell) {
    if (cell.getBytes(UTF_8).length == cell.length()) {
      return cell.strip();
    }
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

  public static boolean isNumber(String cell) {
    return !Double.isNaN(lenient(cell, '.')) || !Double.isNaN(lenient(cell, ','));
  }

  public static boolean isMissing(String cell) {
    return MISSING.contains(fold(cell).toLowerCase(Locale.ROOT));
  }

  public static boolean isInfinite(String cell) {
    return INFINITE.contains(fold(cell).toLowerCase(Locale.ROOT));
  }
}
