package io.github.hessketch.data.internal;

import io.github.hessketch.linalg.InvalidInputException;
import java.util.BitSet;
import java.util.Map;
import java.util.function.Supplier;

/**
 * What a table says about its rows, by which those of several files are lined up.
 *
 * @param empty where it had empty rows, counted among the empty and the filled ones
 * @param keys by name, the labels that start each row: a whole number, or the hash of a text
 * @param first whether the first row may be a header
 * @param excused by row, a fault in its target or offset that is no error if its weight is 0
 */
public record RowMarks(
    BitSet empty,
    Map<String, int[]> keys,
    FirstRow first,
    Map<Integer, Supplier<InvalidInputException>> excused) {
  /** How the keys of an index start, which has no name of its own. */
  public static final String INDEX = "the index";

  /** pandas calls the only column of a frame 0, and only other files can show whether it did. */
  public enum FirstRow {
    DATA,
    ZERO,
    ZERO_UNLIKE_THE_REST
  }

  public static RowMarks none() {
    return new RowMarks(new BitSet(), Map.of(), FirstRow.DATA, Map.of());
  }
}
