package io.github.hessketch.spark.internal.cache;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.PartitionCoalescer;
import org.apache.spark.rdd.PartitionGroup;
import org.apache.spark.rdd.RDD;
import scala.Option;

/**
 * Joins the partitions that one executor holds into one task for each of its cores. Every task
 * makes a whole sum, so a task for each partition could move more bytes than the rows have.
 *
 * <p>A group names no location. Spark then runs it where its first partition is cached, which stays
 * true after an executor is lost, since the group's partitions are computed again together.
 */
final class TaskGrouping implements PartitionCoalescer, Serializable {
  private static final long serialVersionUID = 1L;

  private final int[][] groups;

  /** Shares {@code cores} evenly among the executors, and leaves out empty partitions. */
  TaskGrouping(List<Census> partitions, int cores) {
    Map<String, List<Integer>> byExecutor = new TreeMap<>();
    for (int p = 0; p < partitions.size(); p++) {
      if (partitions.get(p).rows > 0) {
        byExecutor.computeIfAbsent(partitions.get(p).executor, id -> new ArrayList<>()).add(p);
      }
    }
    int tasksEach = Math.max(1, cores / byExecutor.size());
    groups =
        byExecutor.values().stream()
            .flatMap(held -> balance(held, partitions, Math.min(tasksEach, held.size())))
            .toArray(int[][]::new);
  }

  /** Gives each partition, the largest first, to the group with the least work so far. */
  private static Stream<int[]> balance(List<Integer> held, List<Census> partitions, int count) {
    ToLongFunction<Integer> work = p -> partitions.get(p).nonzeros + partitions.get(p).rows;
    List<IntStream.Builder> members = Stream.generate(IntStream::builder).limit(count).toList();
    long[] loads = new long[count];
    for (int p : held.stream().sorted(Comparator.comparingLong(work).reversed()).toList()) {
      int lightest = 0;
      for (int g = 1; g < count; g++) {
        lightest = loads[g] < loads[lightest] ? g : lightest;
      }
      members.get(lightest).add(p);
      loads[lightest] += work.applyAsLong(p);
    }
    return members.stream().map(group -> group.build().sorted().toArray());
  }

  /** Returns the blocks with one partition for each group. Nothing is shuffled. */
  JavaRDD<RowBlock> apply(JavaRDD<RowBlock> blocks) {
    return blocks.wrapRDD(blocks.rdd().coalesce(groups.length, false, Option.apply(this), null));
  }

  @Override
  public PartitionGroup[] coalesce(int count, RDD<?> parent) {
    PartitionGroup[] joined = new PartitionGroup[groups.length];
    for (int g = 0; g < joined.length; g++) {
      joined[g] = new PartitionGroup(Option.empty());
      for (int p : groups[g]) {
        joined[g].partitions().addOne(parent.partitions()[p]);
      }
    }
    return joined;
  }
}
