package io.github.hessketch.spark.internal.cache;

import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.kernel.Kernels;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import org.apache.spark.SparkEnv;

/** What one cached partition holds, and where. The driver keeps one for each partition. */
public final class Census implements Serializable {
  private static final long serialVersionUID = 1L;

  final String executor = SparkEnv.get().executorId();
  public final String kernels = Kernels.get().name();
  public long rows;
  long sparseRows;
  long nonzeros;
  long fingerprint;

  /** The size of the vectors; 0 if there are none. */
  int columns;

  /** Counts on the executor that holds the blocks. */
  public Census(Iterator<RowBlock> blocks) {
    blocks.forEachRemaining(this::add);
  }

  private void add(RowBlock block) {
    RowSource source = block.source();
    rows += source.rows();
    sparseRows += source.sparse() ? source.rows() : 0;
    nonzeros += source.nonzeros();
    fingerprint += block.fingerprint();
    columns = source.columns();
  }

  /** Returns the one size of all vectors, or throws if there are none or several. */
  static int columns(List<Census> partitions, String featuresColumn) {
    int[] sizes =
        partitions.stream().mapToInt(p -> p.columns).filter(d -> d > 0).distinct().toArray();
    if (sizes.length == 0) {
      throw new InvalidInputException("the dataset has no rows");
    }
    if (sizes.length > 1) {
      throw new InvalidInputException(
          String.format(
              Locale.ROOT,
              "column \"%s\" holds vectors of %d entries and of %d; all must have one size",
              featuresColumn,
              sizes[0],
              sizes[1]));
    }
    return sizes[0];
  }
}
