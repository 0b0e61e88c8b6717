package io.github.hessketch.spark.internal.cache;

import io.github.hessketch.linalg.InvalidInputException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/**
 * Checks that a column numbers the rows from 0 to n − 1. The indices are shuffled by range, once,
 * and ticked off on the executors, so the driver sees only the first fault of each range.
 *
 * @param rows n
 * @param allowMissing whether an index may be absent
 * @param rangeWidth the indices that one task ticks off
 */
public record RowIndexCheck(String column, long rows, boolean allowMissing, int rangeWidth)
    implements Serializable {
  /** 2 MB of bits. */
  public static final int RANGE_WIDTH = 1 << 24;

  private static final long NONE = Long.MAX_VALUE;

  /** The smallest index of each kind. An index outside may be any number, so it has a flag. */
  private static final class Faults implements Serializable {
    private static final long serialVersionUID = 1L;

    boolean anyOutside;
    long outside = NONE;
    long repeated = NONE;
    long missing = NONE;

    Faults merge(Faults other) {
      anyOutside |= other.anyOutside;
      outside = Math.min(outside, other.outside);
      repeated = Math.min(repeated, other.repeated);
      missing = Math.min(missing, other.missing);
      return this;
    }
  }

  /** Throws {@link InvalidInputException} unless the blocks' indices pass. */
  public void require(JavaRDD<RowBlock> blocks) {
    Faults faults =
        SparkActions.run(
            blocks.context(),
            () ->
                blocks
                    .flatMapToPair(block -> byRange(block.indices()).iterator())
                    .partitionBy(new HashPartitioner(range(rows - 1) + 1))
                    .values()
                    .mapPartitionsWithIndex(
                        (range, indices) -> List.of(tickOff(range, indices)).iterator(), true)
                    .reduce(Faults::merge));
    if (faults.anyOutside) {
      throw fault(faults.outside, "is out of range");
    }
    if (faults.repeated != NONE) {
      throw fault(faults.repeated, "is a duplicate");
    }
    if (faults.missing != NONE && !allowMissing) {
      throw fault(faults.missing, "is missing (to fit some of the rows, set allowMissingRows)");
    }
  }

  /** An index that is out of range goes to the nearest range. */
  private int range(long index) {
    return (int) (Math.max(0, Math.min(rows - 1, index)) / rangeWidth);
  }

  private List<Tuple2<Integer, long[]>> byRange(long[] indices) {
    long[] sorted = indices.clone();
    Arrays.sort(sorted);
    List<Tuple2<Integer, long[]>> runs = new ArrayList<>();
    int from = 0;
    for (int to = 1; to <= sorted.length; to++) {
      if (to == sorted.length || range(sorted[to]) != range(sorted[from])) {
        runs.add(new Tuple2<>(range(sorted[from]), Arrays.copyOfRange(sorted, from, to)));
        from = to;
      }
    }
    return runs;
  }

  private Faults tickOff(int range, Iterator<long[]> runs) {
    long first = (long) range * rangeWidth;
    BitSet seen = new BitSet();
    Faults faults = new Faults();
    while (runs.hasNext()) {
      for (long index : runs.next()) {
        if (index < 0 || index >= rows) {
          faults.anyOutside = true;
          faults.outside = Math.min(faults.outside, index);
        } else if (seen.get((int) (index - first))) {
          faults.repeated = Math.min(faults.repeated, index);
        } else {
          seen.set((int) (index - first));
        }
      }
    }
    if (seen.nextClearBit(0) < Math.min(rangeWidth, rows - first)) {
      faults.missing = first + seen.nextClearBit(0);
    }
    return faults;
  }

  private InvalidInputException fault(long index, String what) {
    return new InvalidInputException(
        String.format(
            Locale.ROOT,
            "column \"%s\": row index %d %s; each of 0 to %d must appear %s",
            column,
            index,
            what,
            rows - 1,
            allowMissing ? "at most once" : "once"));
  }
}
