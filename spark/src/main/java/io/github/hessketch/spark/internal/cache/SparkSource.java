package io.github.hessketch.spark.internal.cache;

import io.github.hessketch.linalg.internal.Pass;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.spark.internal.input.ColumnNames;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.util.SizeEstimator;

/** Runs each pass as one tree aggregation over cached blocks. */
public final class SparkSource implements RowSource {
  /** How many sums one node of the tree merges, about. */
  private static final int FAN_IN = 32;

  /** A job idles each core for about 40 ms, in which it could have read this many entries. */
  private static final double JOB_ENTRIES = 1.1e8;

  /** One number of one task's sum takes as long to write, send and merge as this many to read. */
  private static final double SUM_ENTRIES = 150;

  private final JavaRDD<RowBlock> tasks;
  private final long[] partitionStarts;
  private final long rows;
  private final int columns;
  private final int outputs;
  private final long nonzeros;
  private final boolean sparse;
  private final long fingerprint;
  private volatile boolean closed;

  /** Takes n apart from the census, because absent rows may count as rows of weight zero. */
  public SparkSource(
      JavaRDD<RowBlock> blocks, List<Census> partitions, long rows, ColumnNames names) {
    this.rows = rows;
    columns = Census.columns(partitions, names.features());
    outputs = names.labels().size();
    tasks = new TaskGrouping(partitions, blocks.context().defaultParallelism()).apply(blocks);
    partitionStarts = new long[partitions.size() + 1];
    for (int p = 0; p < partitions.size(); p++) {
      partitionStarts[p + 1] = partitionStarts[p] + partitions.get(p).rows;
    }
    nonzeros = partitions.stream().mapToLong(p -> p.nonzeros).sum();
    sparse = partitions.stream().mapToLong(p -> 2 * p.sparseRows - p.rows).sum() > 0;
    fingerprint = partitions.stream().mapToLong(p -> p.fingerprint).sum();
  }

  @Override
  public long rows() {
    return rows;
  }

  @Override
  public int columns() {
    return columns;
  }

  @Override
  public long nonzeros() {
    return nonzeros;
  }

  @Override
  public int outputs() {
    return outputs;
  }

  @Override
  public boolean sparse() {
    return sparse;
  }

  @Override
  public double passOverhead() {
    return JOB_ENTRIES * tasks.getNumPartitions();
  }

  @Override
  public double sumOverhead() {
    return SUM_ENTRIES * tasks.getNumPartitions();
  }

  @Override
  public <S extends Serializable> S run(Pass<S> pass, int threads) {
    if (closed) {
      throw new IllegalStateException("this matrix is closed");
    }
    return SparkActions.run(tasks.context(), () -> aggregate(pass)).total(fingerprint);
  }

  private <S extends Serializable> PartialSum<S> aggregate(Pass<S> pass) {
    long[] starts = partitionStarts;
    int count = tasks.getNumPartitions();
    int depth = Math.max(1, (int) Math.ceil(Math.log(count) / Math.log(FAN_IN)));
    boolean finishOnExecutor = count * SizeEstimator.estimate(pass.start()) > driverBudget();
    Function2<PartialSum<S>, PartialSum<S>, PartialSum<S>> plus = (a, b) -> a.plus(b, pass);
    return tasks
        .mapPartitions(blocks -> List.of(PartialSum.of(pass, blocks, starts)).iterator())
        .treeAggregate(PartialSum.none(), plus, plus, depth, finishOnExecutor);
  }

  /** Returns the bytes of sums that may reach the driver together. Past it only the total does. */
  private long driverBudget() {
    long limit = tasks.context().getConf().getSizeAsBytes("spark.driver.maxResultSize", "1g");
    return Math.min(limit > 0 ? limit / 2 : Long.MAX_VALUE, Runtime.getRuntime().maxMemory() / 8);
  }

  /** Refuses later passes, each of which would compute the dataset again. */
  public void close() {
    closed = true;
  }
}
