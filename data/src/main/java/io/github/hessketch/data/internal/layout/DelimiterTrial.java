package io.github.hessketch.data.internal.layout;

import io.github.hessketch.data.internal.ReadSettings;
import io.github.hessketch.data.internal.text.Amount;
import io.github.hessketch.data.internal.text.LenientNumbers;
import java.util.ArrayList;
import java.util.List;

/**
 * What one delimiter makes of the sample.
 *
 * @param delimiter the candidate
 * @param rows the lines that it splits into cells with a number among them
 * @param width the cells in the last of those
 * @param isEven whether all of those have as many
 * @param isAllNumbers whether most of those have no text
 * @param insideRows how many of them have commas only inside numbers
 * @param hasHeader whether the line above the first of them has as many cells
 */
record DelimiterTrial(
    char delimiter,
    int rows,
    int width,
    boolean isEven,
    boolean isAllNumbers,
    int insideRows,
    boolean hasHeader) {
  private static final int CELL_PREFIX = 60;

  static DelimiterTrial of(List<String> lines, char delimiter) {
    // Lines such as "1 a" and "2 b" are not one column of amounts.
    boolean amounts =
        delimiter != Dialect.NONE
            || lines.stream()
                    .map(line -> Amount.in(line).unit())
                    .filter(unit -> !unit.isEmpty())
                    .distinct()
                    .count()
                <= 1;
    int rows = 0;
    int pureRows = 0;
    boolean even = true;
    int width = 0;
    int headerWidth = 0;
    int insideRows = 0;
    for (String line : lines) {
      List<String> cells = split(line, delimiter);

      boolean splits = cells.size() > 1 || delimiter == Dialect.NONE;
      List<String> plain = cells.stream().filter(cell -> splits && !isNumber(cell)).toList();
      List<String> text =
          plain.stream().filter(cell -> !amounts || !isNumber(Amount.in(cell).number())).toList();
      // Beside text, "5 North" is no amount: it is what a decimal comma leaves of a line.
      List<String> others = text.isEmpty() || delimiter != ',' ? text : plain;
      if (splits && others.size() < cells.size()) {
        even &= rows++ == 0 || width == cells.size();
        width = cells.size();
        pureRows += others.stream().allMatch(LenientNumbers::isMissing) ? 1 : 0;
        insideRows +=
            cells.stream()
                    .anyMatch(
                        cell -> cell.contains(",") && (cell.endsWith(",") || others.contains(cell)))
                ? 0
                : 1;
      } else if (rows == 0) {
        boolean namesSeveral = delimiter == Dialect.NONE && !split(line, ',').equals(cells);
        headerWidth = line.isEmpty() || namesSeveral ? 0 : cells.size();
      }
    }
    return new DelimiterTrial(
        delimiter, rows, width, even, 2 * pureRows > rows, insideRows, headerWidth == width);
  }

  private static boolean isNumber(String cell) {
    return LenientNumbers.isNumber(cell) || LenientNumbers.isInfinite(cell);
  }

  /** A rough split, which only has to tell the candidates apart. */
  static List<String> split(String line, char delimiter) {
    List<String> cells = new ArrayList<>();
    StringBuilder cell = new StringBuilder();
    boolean spaces = delimiter == ReadSettings.SPACES;
    boolean quoted = false;
    for (int i = 0; i <= line.length() && cells.size() < CELL_PREFIX; i++) {
      char c = i < line.length() ? line.charAt(i) : delimiter;
      if (c == '"' && (quoted || cell.toString().isBlank())) {
        quoted = !quoted;
        // "3",5 is two cells, and never one number.
        cell.append(!quoted && delimiter != ',' && line.startsWith(",", i + 1) ? "\"" : "");
      } else if (quoted || !(c == delimiter || (spaces && c == '\t'))) {
        cell.append(c);
      } else if (!spaces || !cell.isEmpty()) {
        cells.add(cell.toString());
        cell.setLength(0);
      }
    }
    return cells;
  }
}
