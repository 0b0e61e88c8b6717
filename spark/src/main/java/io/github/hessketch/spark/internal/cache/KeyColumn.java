package io.github.hessketch.spark.internal.cache;

import static org.apache.spark.sql.functions.col;

import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.RowKeys;
import io.github.hessketch.linalg.internal.support.Memory;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Brings the hashes of a dataset's keys to the driver, where a learned sketch is. */
public final class KeyColumn {
  /** A key's hash in its block, in two copies, and its slots in the lookup table. */
  private static final int BYTES_PER_KEY = 40;

  private KeyColumn() {}

  /** Returns the keys in the order in which the cached rows are numbered. */
  public static RowKeys collect(
      JavaRDD<RowBlock> blocks, long rows, Dataset<?> data, String column) {
    Memory.require(BYTES_PER_KEY * rows, "holding " + rows + " row keys on the driver");
    List<long[]> hashes =
        SparkActions.run(blocks.context(), () -> blocks.map(RowBlock::indices).collect());
    try {
      return RowKeys.ofHashes(hashes.stream().flatMapToLong(Arrays::stream).toArray());
    } catch (InvalidInputException e) {
      // A hash cannot be shown, so one more job finds the key itself.
      List<Row> repeated =
          SparkActions.run(
              blocks.context(),
              () ->
                  data.select(data.col(column).as("key"))
                      .groupBy("key")
                      .count()
                      .where(col("count").gt(1))
                      .takeAsList(1));
      String fault =
          repeated.isEmpty()
              ? e.getMessage()
              : repeated.get(0).getLong(1)
                  + " rows have the key \""
                  + repeated.get(0).get(0)
                  + "\"; each row needs its own";
      throw new InvalidInputException("column \"" + column + "\": " + fault, e);
    }
  }
}
