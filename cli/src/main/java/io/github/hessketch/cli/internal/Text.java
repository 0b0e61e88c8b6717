package io.github.hessketch.cli.internal;

import java.util.Locale;

/** Text for a terminal. */
public final class Text {
  private Text() {}

  /** A constant as users read and type it: ITERATION_LIMIT is iteration_limit. */
  public static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  /** Text from a user's file on one line, without control characters that a terminal would obey. */
  public static String printable(String text) {
    StringBuilder safe = new StringBuilder(text);
    for (int i = 0; i < safe.length(); i++) {
      if (Character.isISOControl(safe.charAt(i))) {
        safe.setCharAt(i, ' ');
      }
    }
    return safe.toString();
  }
}
