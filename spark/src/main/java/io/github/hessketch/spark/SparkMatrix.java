package io.github.hessketch.spark;

import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.RowKeys;
import io.github.hessketch.linalg.TallMatrix;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.spark.internal.cache.BlockIterator;
import io.github.hessketch.spark.internal.cache.Census;
import io.github.hessketch.spark.internal.cache.KeyColumn;
import io.github.hessketch.spark.internal.cache.RowBlock;
import io.github.hessketch.spark.internal.cache.RowIndexCheck;
import io.github.hessketch.spark.internal.cache.SparkActions;
import io.github.hessketch.spark.internal.cache.SparkSource;
import io.github.hessketch.spark.internal.input.ColumnNames;
import io.github.hessketch.spark.internal.input.SparkVersion;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a dataset with their labels, weights and offsets, cached in blocks on the executors.
 * Give it to {@code Problem.of(loss, matrix)} and any {@code Solver}: each pass is then one Spark
 * job, and only sums over the rows reach the driver. Several threads may solve on one matrix.
 *
 * <p>Close it to free the cache.
 */
public final class SparkMatrix implements TallMatrix, AutoCloseable {
  private final JavaRDD<RowBlock> blocks;
  private final SparkSource source;
  private final String kernels;
  private final @Nullable RowKeys keys;

  private SparkMatrix(
      JavaRDD<RowBlock> blocks,
      SparkSource source,
      List<Census> partitions,
      @Nullable RowKeys keys) {
    this.keys = keys;
    this.blocks = blocks;
    this.source = source;
    kernels = partitions.stream().allMatch(p -> p.kernels.equals("vector")) ? "vector" : "scalar";
  }

  /** Starts a matrix over the column "features" of a dataset, with no labels. */
  public static Builder builder(Dataset<?> data) {
    SparkVersion.require();
    return new Builder(Objects.requireNonNull(data));
  }

  @Override
  public long rows() {
    return source.rows();
  }

  @Override
  public int columns() {
    return source.columns();
  }

  @Override
  public long nonzeros() {
    return source.nonzeros();
  }

  @Override
  public RowSource source() {
    return source;
  }

  /** Returns the keys of {@link Builder#rowKey}, which are for {@code Problem.withRowKeys}. */
  public Optional<RowKeys> rowKeys() {
    return Optional.ofNullable(keys);
  }

  /** Returns "vector" if every executor that cached rows has the vector kernels, else "scalar". */
  public String kernels() {
    return kernels;
  }

  /** Drops the cached blocks. The matrix cannot be used afterwards. */
  @Override
  public void close() {
    source.close();
    release(blocks);
  }

  /** Spark's messaging fails on an interrupted thread, which would leave the blocks cached. */
  private static void release(JavaRDD<RowBlock> blocks) {
    boolean interrupted = Thread.interrupted();
    try {
      if (!blocks.context().isStopped()) {
        blocks.unpersist(false);
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** Chooses the columns of a matrix. */
  public static final class Builder {
    private final Dataset<?> data;
    private String features = "features";
    private List<String> labels = List.of();
    private boolean proportions;
    private @Nullable String weight;
    private @Nullable String offset;
    private @Nullable String rowIndex;
    private @Nullable String rowKey;
    private long indexedRows;
    private boolean allowMissingRows;
    private StorageLevel storageLevel = StorageLevel.MEMORY_AND_DISK();

    private Builder(Dataset<?> data) {
      this.data = data;
    }

    /** Names the column of dense or sparse vectors, which are the rows of A. */
    public Builder features(String column) {
      features = Objects.requireNonNull(column);
      return this;
    }

    /** Names the numeric column that is b, or the columns of B. */
    public Builder labels(String... columns) {
      labels = List.of(columns);
      return this;
    }

    /** Names a numeric column that multiplies each row's loss. */
    public Builder weights(String column) {
      weight = Objects.requireNonNull(column);
      return this;
    }

    /** Names a numeric column that is added to each row's prediction. */
    public Builder offset(String column) {
      offset = Objects.requireNonNull(column);
      return this;
    }

    /**
     * Names a column that holds each of 0 to {@code rows - 1} once. It ties each row to its column
     * of a learned sketch. Without it, rows are numbered in the order of the dataset.
     */
    public Builder rowIndex(String column, long rows) {
      if (rows < 1) {
        throw new InvalidInputException("a row index counts at least one row, not " + rows);
      }
      rowIndex = Objects.requireNonNull(column);
      indexedRows = rows;
      return this;
    }

    /**
     * Names a column of text or whole numbers that identifies each row, for a learned sketch that
     * was trained with keys. The keys' hashes are brought to the driver.
     */
    public Builder rowKey(String column) {
      rowKey = Objects.requireNonNull(column);
      return this;
    }

    /** Lets row indices be absent, as in a fold of the data. Such rows count with weight zero. */
    public Builder allowMissingRows() {
      allowMissingRows = true;
      return this;
    }

    /** Sets how the blocks are cached; in memory, spilling to disk, by default. */
    public Builder storageLevel(StorageLevel level) {
      storageLevel = Objects.requireNonNull(level);
      return this;
    }

    /** Refuses labels outside 0 to 1. */
    Builder proportions() {
      proportions = true;
      return this;
    }

    /**
     * Reads, checks and caches the dataset.
     *
     * @throws InvalidInputException if a column or a row cannot be used
     * @throws java.util.concurrent.CancellationException if this thread is interrupted
     */
    public SparkMatrix build() {
      if (allowMissingRows && rowIndex == null) {
        throw new InvalidInputException("allowMissingRows needs a row-index column");
      }
      if (rowKey != null && rowIndex != null) {
        throw new InvalidInputException("a row index and a row key are both set; give one");
      }
      ColumnNames columns =
          new ColumnNames(features, labels, weight, offset, rowIndex, rowKey, proportions);
      JavaRDD<RowBlock> blocks =
          SparkActions.run(
              data.sparkSession().sparkContext(), () -> pack(columns.select(data), columns));
      blocks.setName("Hessketch rows").persist(storageLevel);
      try {
        return survey(blocks, columns);
      } catch (Throwable e) {
        release(blocks);
        throw e;
      }
    }

    /** Even this may run jobs: adaptive execution runs a query's shuffles to plan it. */
    private static JavaRDD<RowBlock> pack(Dataset<Row> selected, ColumnNames columns) {
      return selected
          .javaRDD()
          .mapPartitionsWithIndex((p, rows) -> new BlockIterator(columns, p, rows), false);
    }

    private SparkMatrix survey(JavaRDD<RowBlock> blocks, ColumnNames columns) {
      List<Census> partitions =
          SparkActions.run(
              blocks.context(),
              () -> blocks.mapPartitions(held -> List.of(new Census(held)).iterator()).collect());
      long rows = rowIndex == null ? partitions.stream().mapToLong(p -> p.rows).sum() : indexedRows;
      SparkSource source = new SparkSource(blocks, partitions, rows, columns);
      if (rowIndex != null) {
        new RowIndexCheck(rowIndex, rows, allowMissingRows, RowIndexCheck.RANGE_WIDTH)
            .require(blocks);
      }
      RowKeys keys = rowKey == null ? null : KeyColumn.collect(blocks, rows, data, rowKey);
      return new SparkMatrix(blocks, source, partitions, keys);
    }
  }
}
