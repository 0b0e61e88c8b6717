package io.github.hessketch.linalg.internal.support;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** Finds a word among a column's levels: as it is spelled or, failing that, as the same number. */
public final class LevelIndex {
  /** The bounds keep a numeral's plain form short. */
  private static final Pattern NUMERAL =
      Pattern.compile("[+-]?(?=[.,]?\\d)\\d{0,40}(?:[.,]\\d{0,40})?(?:[eE][+-]?\\d{1,3})?");

  /** This is a fraction under one decimal mark, and thousands under the other. */
  private static final Pattern DOUBTFUL = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");

  private final Map<String, Integer> exact = new HashMap<>();
  private final Map<String, Integer> byKey = new HashMap<>();
  private final String decimal;

  /** The {@code decimal} mark is "" if it is not known. */
  public LevelIndex(List<String> levels, String decimal) {
    this.decimal = decimal;
    for (int k = 0; k < levels.size(); k++) {
      exact.put(levels.get(k), k);
      byKey.putIfAbsent(key(levels.get(k), decimal), k);
    }
  }

  /** Returns the position of a word's level, or -1. */
  public int find(String word) {
    Integer found = exact.get(word);
    return found != null ? found : byKey.getOrDefault(key(word, decimal), -1);
  }

  /** Returns what all spellings of one level have in common. */
  public static String key(String word, String decimal) {
    String text = Normalizer.normalize(word.strip(), Normalizer.Form.NFC);
    if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) {
      return text.toLowerCase(Locale.ROOT);
    }
    if (!NUMERAL.matcher(text).matches()
        || (DOUBTFUL.matcher(text).matches() && (decimal.isEmpty() || !text.contains(decimal)))) {
      return text;
    }
    // Whole numbers are compared exactly, as long codes would round to one double. Fractions are
    // compared as doubles, as NumPy writes 0.1 with 19 digits.
    BigDecimal value = new BigDecimal(text.replace(',', '.')).stripTrailingZeros();
    return (value.scale() <= 0 ? value : BigDecimal.valueOf(value.doubleValue()))
        .stripTrailingZeros()
        .toPlainString();
  }
}
