package io.github.hessketch.data.internal.text;

import io.github.hessketch.data.internal.Messages;
import java.text.Normalizer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

/**
 * Numbers the words of one column. Several threads may use it at once, so no result may depend on
 * which number a word gets.
 */
public final class Vocabulary {
  /** pandas writes the code 3 as 3.0 once its column has a missing value. */
  private static final Pattern NO_FRACTION = Pattern.compile("(-?\\d{1,18})[.,]00?");

  private final MissingValues missing;
  private final Map<String, Integer> codes = new LinkedHashMap<>();
  private final Map<String, Double> bySpelling = new ConcurrentHashMap<>();

  public Vocabulary(MissingValues missing) {
    this.missing = missing;
  }

  /** The number of a cell's word, or NaN if it is missing. */
  public double code(String cell) {
    Double known = bySpelling.get(cell);
    return known != null ? known : bySpelling.computeIfAbsent(cell, this::enter);
  }

  private double enter(String cell) {
    String word = Messages.name(cell);
    if (missing.isMissingLevel(word)) {
      return Double.NaN;
    }
    String level =
        word.endsWith("0") && NO_FRACTION.matcher(word).matches()
            ? word.substring(0, Math.max(word.indexOf('.'), word.indexOf(',')))
            : Normalizer.normalize(word, Normalizer.Form.NFC);
    synchronized (codes) {
      return codes.computeIfAbsent(level, unseen -> codes.size());
    }
  }

  /** The words by their numbers, once all threads have finished. */
  public List<String> words() {
    return List.copyOf(codes.keySet());
  }
}
