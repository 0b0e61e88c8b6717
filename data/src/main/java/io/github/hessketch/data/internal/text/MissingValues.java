package io.github.hessketch.data.internal.text;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Tells which cells mark a missing value. An empty one always does. */
public final class MissingValues {
  /** These usually mark a missing number, but are ordinary among words. */
  private static final Set<String> ALSO_LEVELS = Set.of("none", "nil", "missing", "-", "--");

  private final @Nullable List<String> markers;

  /** The markers that are numbers, such as -999, which a file may spell in other ways. */
  private final double[] numbers;

  /** Takes these markers or, for null, the usual ones. */
  public MissingValues(@Nullable List<String> markers) {
    this.markers = markers;
    numbers =
        markers == null
            ? new double[0]
            : markers.stream()
                .mapToDouble(word -> DecimalParser.parse(word.toCharArray(), 0, word.length(), '.'))
                .filter(Double::isFinite)
                .toArray();
  }

  public boolean isMissing(String cell) {
    return markers == null
        ? LenientNumbers.isMissing(cell)
        : cell.isEmpty() || markers.contains(cell);
  }

  public boolean isMissing(double value) {
    for (double number : numbers) {
      if (value == number) {
        return true;
      }
    }
    return false;
  }

  public boolean isMissingLevel(String word) {
    return markers == null
        ? isMissing(word) && !ALSO_LEVELS.contains(word.toLowerCase(Locale.ROOT))
        : isMissing(word)
            || isMissing(DecimalParser.parse(word.toCharArray(), 0, word.length(), '.'));
  }
}
