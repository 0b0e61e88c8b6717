package io.github.hessketch.data.internal.text;

import io.github.hessketch.data.internal.Messages;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Numbers the words of one column in the order in which they come. */
public final class Vocabulary {
  /** pandas writes the code 3 as 3.0 once its column has a missing value. */
  private static final Pattern NO_FRACTION = Pattern.compile("(?<=^-?\\d{1,18})[.,]00?$");

  /** These mark a missing number, but are ordinary among words. */
  private static final Set<String> ALSO_LEVELS = Set.of("none", "nil", "missing", "-", "--");

  private final Map<String, Integer> codes = new LinkedHashMap<>();
  private final Map<String, Double> bySpelling = new HashMap<>();

  private final boolean keys;

  /** Among {@code keys} only an empty cell is missing: NA may be a country. */
  public Vocabulary(boolean keys) {
    this.keys = keys;
  }

  /** The number of a cell's word, or NaN if it is missing. */
  public double code(String cell) {
    return bySpelling.computeIfAbsent(cell, this::enter);
  }

  private double enter(String cell) {
    String word = Messages.name(cell);
    if (keys
        ? word.isEmpty()
        : LenientNumbers.isMissing(word) && !ALSO_LEVELS.contains(word.toLowerCase(Locale.ROOT))) {
      return Double.NaN;
    }
    String level =
        Normalizer.normalize(NO_FRACTION.matcher(word).replaceFirst(""), Normalizer.Form.NFC);
    return codes.computeIfAbsent(level, unseen -> codes.size());
  }

  public List<String> words() {
    return List.copyOf(codes.keySet());
  }
}
