package io.github.hessketch.training.evaluation.internal.report;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** Prose for a terminal. Every piece ends with a line end. */
public final class Paragraphs {
  private static final int WIDTH = 100;
  private static final String LINE_END = System.lineSeparator();

  private Paragraphs() {}

  /** The pieces that are not empty, with a blank line between them. */
  public static String join(String... pieces) {
    return Arrays.stream(pieces).filter(p -> !p.isEmpty()).collect(Collectors.joining(LINE_END));
  }

  public static String wrap(String text) {
    return wrap("", text);
  }

  public static String bullets(List<String> items) {
    return items.stream().map(item -> wrap("- ", item)).collect(Collectors.joining());
  }

  private static String wrap(String lead, String text) {
    StringBuilder lines = new StringBuilder(lead);
    int width = WIDTH - lead.length();
    String rest = text;
    while (rest.length() > width && rest.lastIndexOf(' ', width) > 0) {
      int cut = rest.lastIndexOf(' ', width);
      lines.append(rest, 0, cut).append(LINE_END).append(" ".repeat(lead.length()));
      rest = rest.substring(cut + 1);
    }
    return lines.append(rest).append(LINE_END).toString();
  }
}
