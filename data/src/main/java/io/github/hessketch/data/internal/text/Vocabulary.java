package io.github.hessketch.data.internal.text;

import io.github.hessketch.data.internal.Messages;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Numbers the words of one column. Several threads may use it at once, so no result may depend on
 * which number a word gets.
 */
public final class Vocabulary {
  /** pandas writes the code 3 as 3.0 once its column has a missing value. */
  private static final Pattern NO_FRACTION = Pattern.compile("(-?\\d{1,18})[.,]00?");

  /** Enough for the frequent words of a column with thousands, at 16 kB for each column. */
  private static final int RECENT = 1 << 12;

  private final MissingValues missing;
  private final Map<String, Integer> codes = new LinkedHashMap<>();
  private final Map<String, Double> bySpelling = new ConcurrentHashMap<>();

  /**
   * Recent spellings by their hash. Entries are immutable, so threads need no lock to share them.
   */
  private final @Nullable Spelling[] recent = new Spelling[RECENT];

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Spelling(char[] text, double code) {}

  public Vocabulary(MissingValues missing) {
    this.missing = missing;
  }

  /** The number of the word in these characters, or NaN if it is missing. */
  public double code(char[] text, int from, int to) {
    int hash = 0;
    for (int at = from; at < to; at++) {
      hash = (hash + text[at]) * 0x9e3779b9;
    }
    int slot = hash >>> Integer.numberOfLeadingZeros(RECENT - 1);
    Spelling known = recent[slot];
    if (known == null || !isAt(known.text, text, from, to)) {
      known =
          new Spelling(
              Arrays.copyOfRange(text, from, to),
              bySpelling.computeIfAbsent(new String(text, from, to - from), this::enter));
      recent[slot] = known;
    }
    return known.code;
  }

  /** For a short word this is faster than {@link Arrays#equals}, which first checks its ranges. */
  private static boolean isAt(char[] word, char[] text, int from, int to) {
    int same = 0;
    while (same < word.length && word.length == to - from && word[same] == text[from + same]) {
      same++;
    }
    return same == word.length && same == to - from;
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
