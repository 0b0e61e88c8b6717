package io.github.hessketch.linalg;

import io.github.hessketch.linalg.internal.support.SplitMix64;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntFunction;

/**
 * Says which entity each row of a matrix is, so that a learned sketch finds its rows in a table
 * where they come, go and change places. It is immutable.
 *
 * <p>A key is text, and an integer is the same key as its decimal digits. Only a 64-bit hash of
 * each is kept. A repeated or empty key throws {@link InvalidInputException}.
 */
public final class RowKeys {
  private static final long FNV_OFFSET = 0xcbf29ce484222325L;
  private static final long FNV_PRIME = 0x100000001b3L;

  /** The lookup table has up to four slots for each key, and is one array. */
  private static final int MOST_KEYS = 1 << 29;

  /** Each row's hash, or its place if {@link #tableRows} is not 0. */
  private final long[] hashes;

  private final int tableRows;

  /** An open-addressing table from a hash to its row + 1. An empty slot holds 0. */
  private final int[] slots;

  private RowKeys(long[] hashes, int tableRows, IntFunction<String> describe) {
    if (hashes.length > MOST_KEYS) {
      throw new InvalidInputException(hashes.length + " row keys are past the limit of 2^29");
    }
    this.hashes = hashes;
    this.tableRows = tableRows;
    slots = new int[4 * Integer.highestOneBit(Math.max(1, hashes.length - 1))];
    for (int row = 0; row < hashes.length; row++) {
      int slot = slotOf(hashes[row]);
      if (slots[slot] != 0) {
        throw new InvalidInputException(
            "rows "
                + slots[slot]
                + " and "
                + (row + 1)
                + " both have "
                + describe.apply(row)
                + "; each row needs its own");
      }
      slots[slot] = row + 1;
    }
  }

  /** Returns these keys, one for each row in order. Case and spaces matter. */
  public static RowKeys of(List<String> keys) {
    String[] texts = keys.toArray(String[]::new);
    return ofTexts(texts.length, row -> texts[row]);
  }

  /** Returns these integer keys, one for each row in order. */
  public static RowKeys of(long[] keys) {
    return ofTexts(keys.length, row -> Long.toString(keys[row]));
  }

  /** Returns these integer keys, one for each row in order. */
  public static RowKeys of(int[] keys) {
    return ofTexts(keys.length, row -> Integer.toString(keys[row]));
  }

  private static RowKeys ofTexts(int count, IntFunction<String> keys) {
    long[] hashes = new long[count];
    for (int row = 0; row < count; row++) {
      String key = keys.apply(row);
      if (key == null || key.isEmpty()) {
        throw new InvalidInputException("row " + (row + 1) + " has no key; each row needs its own");
      }
      hashes[row] = hash(key);
    }
    return new RowKeys(hashes, 0, row -> "the key \"" + keys.apply(row) + "\"");
  }

  /** Returns the keys that have these values of {@link #hash}. */
  public static RowKeys ofHashes(long[] hashes) {
    return new RowKeys(hashes.clone(), 0, row -> "the same key");
  }

  /**
   * Identifies rows for a sketch that was trained without keys, when some rows of the usual table
   * have been left out or moved.
   *
   * @param places each row's place in the whole table, counted from 0
   * @param tableRows the number of rows in the whole table
   */
  public static RowKeys ofPlaces(int[] places, int tableRows) {
    if (tableRows < 1 || Arrays.stream(places).anyMatch(at -> at < 0 || at >= tableRows)) {
      throw new InvalidInputException(
          "a row's place must be at least 0 and below the table's " + tableRows + " rows");
    }
    return new RowKeys(
        Arrays.stream(places).asLongStream().toArray(), tableRows, row -> "place " + places[row]);
  }

  /** Returns the 64-bit FNV-1a hash of a key's UTF-8 bytes, which is what a sketch file stores. */
  public static long hash(String key) {
    long hash = FNV_OFFSET;
    for (byte part : key.getBytes(StandardCharsets.UTF_8)) {
      hash = (hash ^ (part & 0xff)) * FNV_PRIME;
    }
    return hash;
  }

  /** Returns the number of rows. */
  public int size() {
    return hashes.length;
  }

  /** Returns a copy of each row's hash, or of its place if these are {@link #ofPlaces places}. */
  public long[] hashes() {
    return hashes.clone();
  }

  /** Returns the row count of the whole table if these are {@link #ofPlaces places}, not keys. */
  public OptionalInt tableRows() {
    return tableRows == 0 ? OptionalInt.empty() : OptionalInt.of(tableRows);
  }

  /** Returns, for each of these rows, the row of {@code others} with the same key, or −1. */
  public int[] rowsIn(RowKeys others) {
    int[] rows = new int[hashes.length];
    Arrays.setAll(rows, row -> others.slots[others.slotOf(hashes[row])] - 1);
    return rows;
  }

  /** Returns the slot that holds this hash, or the empty one where it belongs. */
  private int slotOf(long hash) {
    int mask = slots.length - 1;
    int slot = (int) SplitMix64.mix(hash) & mask;
    while (slots[slot] != 0 && hashes[slots[slot] - 1] != hash) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  @Override
  public String toString() {
    return size() + (tableRows == 0 ? " row keys" : " of " + tableRows + " rows");
  }
}
