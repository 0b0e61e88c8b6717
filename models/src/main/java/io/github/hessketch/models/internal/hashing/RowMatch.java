package io.github.hessketch.models.internal.hashing;

import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.RowKeys;
import io.github.hessketch.linalg.internal.support.SplitMix64;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Which of a learned sketch's rows each row at hand is.
 *
 * <p>Unknown rows get buckets of their own, after the learned ones. Among learned buckets they
 * would add cross terms to rows that were fitted to have none.
 */
public final class RowMatch {
  /**
   * Up to this many unknown rows for each column are kept exactly. Their Gram matrix then costs no
   * more than that of the smallest sketch that training chooses.
   */
  private static final int EXACT_PER_COLUMN = 4;

  private final int trainedRows;
  private final long[] hashes;

  /** For each row at hand, its index in the sketch or −1. */
  private final int[] known;

  /** The hashes of the unknown rows, rising, so that the rows' order changes nothing. */
  private final long[] unknown;

  private RowMatch(int trainedRows, long[] hashes, int[] known) {
    this.trainedRows = trainedRows;
    this.hashes = hashes;
    this.known = known;
    unknown =
        IntStream.range(0, known.length)
            .filter(row -> known[row] < 0)
            .mapToLong(row -> hashes[row])
            .sorted()
            .toArray();
  }

  /** Matches rows to those of a sketch, which has {@code trained} keys or none. */
  public static RowMatch of(RowKeys atHand, @Nullable RowKeys trained, int trainedRows) {
    OptionalInt tableRows = atHand.tableRows();
    long[] hashes = atHand.hashes();
    if (trained != null) {
      if (tableRows.isPresent()) {
        throw needsKeys();
      }
      return new RowMatch(trainedRows, hashes, atHand.rowsIn(trained));
    }
    if (tableRows.isEmpty()) {
      throw new InvalidInputException(
          "the rows have keys, but the sketch was trained without them and knows rows only by their"
              + " place; train it with --row-key, or solve without keys");
    }
    // A sketch may also have been learned from a table that already lacked the dropped rows.
    boolean whole = tableRows.getAsInt() == trainedRows;
    if (!whole && hashes.length != trainedRows) {
      throw otherRowCount(trainedRows, tableRows.getAsInt());
    }
    int[] known = new int[hashes.length];
    Arrays.setAll(known, row -> whole ? (int) hashes[row] : row);
    return new RowMatch(trainedRows, hashes, known);
  }

  /** Returns the refusal of rows without keys by a sketch that has them. */
  public static InvalidInputException needsKeys() {
    return new InvalidInputException(
        "the sketch knows its rows by key, but these rows have none; name their key column with"
            + " --row-key, or in Java call Problem.withRowKeys");
  }

  /** Returns the refusal of another row count by a sketch without keys. */
  public static InvalidInputException otherRowCount(int trainedRows, long rows) {
    return new InvalidInputException(
        "the sketch was trained for matrices of "
            + trainedRows
            + " rows, but A has "
            + rows
            + "; if rows come and go, train and solve with --row-key");
  }

  /** Returns the number of rows at hand. */
  public int rows() {
    return known.length;
  }

  /** Returns how many of them the sketch does not know. */
  public int unknownRows() {
    return unknown.length;
  }

  /** Returns how many of the sketch's rows are not at hand. */
  public int missingRows() {
    return trainedRows - (known.length - unknown.length);
  }

  /** Returns the buckets for unknown rows: a few for each column, and their share of m. */
  public int extraBuckets(int learnedBuckets, int columns) {
    long share = (long) learnedBuckets * unknown.length / Math.max(1, known.length);
    return (int) Math.min(unknown.length, (long) EXACT_PER_COLUMN * columns + share);
  }

  /** Returns a round as a function of the rows at hand. Unknown rows are dealt out evenly. */
  public StoredHashing apply(StoredHashing round, int learnedBuckets, int extraBuckets) {
    int[] positions = new int[known.length];
    double[] values = new double[known.length];
    for (int row = 0; row < known.length; row++) {
      if (known[row] >= 0) {
        positions[row] = round.bucket(known[row]);
        values[row] = round.value(known[row]);
      } else {
        positions[row] = learnedBuckets + Arrays.binarySearch(unknown, hashes[row]) % extraBuckets;
        values[row] = SplitMix64.mix(hashes[row]) < 0 ? -round.scale() : round.scale();
      }
    }
    return new StoredHashing(learnedBuckets + extraBuckets, positions, values, round.scale());
  }

  /** Returns the rows at hand, rising, that are among these rising rows of the sketch. */
  public int[] among(int[] trained) {
    return IntStream.range(0, known.length)
        .filter(row -> Arrays.binarySearch(trained, known[row]) >= 0)
        .toArray();
  }
}
