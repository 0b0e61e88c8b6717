package io.github.hessketch.data.internal;

import java.util.BitSet;
import java.util.List;

/**
 * All of a file's columns. Those in one of the sets are not read as numbers unless named singly.
 *
 * @param width how many there are
 * @param names the header's names, or none
 * @param text the columns of words or dates
 * @param index the columns that name or number the rows
 * @param empty the columns without a value
 * @param counters the columns that count the rows, and are named so
 */
public record FileColumns(
    int width, List<String> names, BitSet text, BitSet index, BitSet empty, BitSet counters) {
  public static FileColumns ofNumbers(List<String> names, int width) {
    return new FileColumns(width, names, new BitSet(), new BitSet(), new BitSet(), new BitSet());
  }

  public String name(int column) {
    return names.isEmpty() || names.get(column).isEmpty()
        ? ColumnGroup.unnamed(column)
        : names.get(column);
  }

  /** Whether a column holds data: numbers or, if {@code orWords}, text. */
  public boolean holdsData(int column, boolean orWords) {
    return !index.get(column)
        && !empty.get(column)
        && (orWords || !(text.get(column) || counters.get(column)));
  }
}
