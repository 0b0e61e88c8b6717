package io.github.hessketch.data.internal;

import java.util.List;

/** Puts text from files into messages: short, on one line, and with no control characters. */
public final class Messages {
  private static final int LONGEST_TEXT = 60;
  private static final int LONGEST_LIST = 12;

  private Messages() {}

  public static String quote(String text) {
    boolean cut = text.length() > LONGEST_TEXT;
    return '"' + printable(cut ? text.substring(0, LONGEST_TEXT) + "..." : text) + '"';
  }

  /** Control characters would break a line, or drive the terminal that shows it. */
  public static String printable(String text) {
    char[] characters = text.toCharArray();
    for (int i = 0; i < characters.length; i++) {
      if (Character.isISOControl(characters[i])) {
        characters[i] = ' ';
      }
    }
    return new String(characters);
  }

  public static String list(List<String> items) {
    int shown = Math.min(items.size(), LONGEST_LIST);
    String head = String.join(", ", items.subList(0, shown));
    return shown == items.size() ? head : head + " and " + (items.size() - shown) + " more";
  }

  /** Such as {@code lines 1, 2}. */
  public static String listed(String noun, List<String> items) {
    return noun + (items.size() == 1 ? " " : "s ") + list(items);
  }

  /** A table's cell as the name of a column or a level. */
  public static String name(String cell) {
    return printable(cell.replace("\"\"", "\"")).strip();
  }

  public static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  /** A column's name if it has one, else its number from 1. */
  public static String column(List<String> names, int index) {
    boolean named = index < names.size() && !names.get(index).isEmpty();
    return named ? quote(names.get(index)) : Integer.toString(index + 1);
  }
}
