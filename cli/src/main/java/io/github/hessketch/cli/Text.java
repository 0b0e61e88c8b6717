package io.github.hessketch.cli;

/** Text for a terminal. */
final class Text {
  private Text() {}

  /** Text from a user's file on one line, without control characters that a terminal would obey. */
  static String printable(String text) {
    StringBuilder safe = new StringBuilder(text);
    for (int i = 0; i < safe.length(); i++) {
      if (Character.isISOControl(safe.charAt(i))) {
        safe.setCharAt(i, ' ');
      }
    }
    return safe.toString();
  }
}
