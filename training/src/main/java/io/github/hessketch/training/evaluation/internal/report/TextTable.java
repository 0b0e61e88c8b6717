package io.github.hessketch.training.evaluation.internal.report;

import java.util.ArrayList;
import java.util.List;

/** Rows of text in aligned columns. The first row is the header. */
public final class TextTable {
  private static final int GAP = 2;

  private final List<List<String>> rows = new ArrayList<>();

  public TextTable(String... header) {
    this(List.of(header));
  }

  public TextTable(List<String> header) {
    rows.add(List.copyOf(header));
  }

  public void add(String... cells) {
    add(List.of(cells));
  }

  public void add(List<String> cells) {
    if (cells.size() != rows.get(0).size()) {
      throw new IllegalArgumentException(cells + " does not fit the header " + rows.get(0));
    }
    rows.add(List.copyOf(cells));
  }

  public List<List<String>> rows() {
    return List.copyOf(rows);
  }

  /** The lines, each with its line end. */
  @Override
  public String toString() {
    int[] widths = new int[rows.get(0).size()];
    for (List<String> row : rows) {
      for (int j = 0; j < widths.length; j++) {
        widths[j] = Math.max(widths[j], row.get(j).length());
      }
    }
    StringBuilder text = new StringBuilder();
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int j = 0; j < widths.length; j++) {
        line.append(row.get(j)).append(" ".repeat(widths[j] - row.get(j).length() + GAP));
      }
      text.append(line.toString().stripTrailing()).append(System.lineSeparator());
    }
    return text.toString();
  }
}
