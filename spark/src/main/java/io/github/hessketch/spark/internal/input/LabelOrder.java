package io.github.hessketch.spark.internal.input;

import java.util.Comparator;
import java.util.regex.Pattern;

/**
 * The order of {@code hessketch solve} for labels that are text: numbers by their value, then words
 * by the alphabet in any case. Spark's own order is that of the bytes. The job's jar has no data
 * module, so a test holds the two together.
 */
final class LabelOrder {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(([1-9]\\d{0,2}(,\\d{3})+|\\d+)(\\.\\d*)?|\\.\\d+)([eE][+-]?\\d+)?");

  private static final Comparator<String> ORDER =
      Comparator.comparingDouble(LabelOrder::value)
          .thenComparing(String::strip, String.CASE_INSENSITIVE_ORDER)
          .thenComparing(Comparator.naturalOrder());

  private LabelOrder() {}

  static String later(String first, String second) {
    return ORDER.compare(first, second) > 0 ? first : second;
  }

  /** A word is NaN, which sorts after every number. */
  private static double value(String label) {
    String text = label.strip();
    if (NUMBER.matcher(text).matches()) {
      return Double.parseDouble(text.replace(",", ""));
    }
    return text.equalsIgnoreCase("true") ? 1 : text.equalsIgnoreCase("false") ? 0 : Double.NaN;
  }
}
