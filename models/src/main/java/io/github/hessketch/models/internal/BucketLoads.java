package io.github.hessketch.models.internal;

import io.github.hessketch.models.LearnedSketch;
import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Spreads rows over buckets by their leverage. Two rows in one bucket add an error that grows with
 * the product of their leverages, so the error is least when the buckets' totals are even.
 */
public final class BucketLoads {
  private final double[] weights;
  private final double[] loads;
  private final PriorityQueue<Integer> lightestFirst;
  private final int[] positions;
  private final double[] signs;

  /**
   * Starts with empty buckets. Each row weighs its leverage plus the mean, d/n at full rank, so
   * that rows which were zero in training are spread evenly too.
   */
  public BucketLoads(double[] leverage, int buckets) {
    this(leverage, positiveMean(leverage), buckets);
  }

  /** Starts with empty buckets. Each row weighs its leverage plus this floor. */
  public BucketLoads(double[] leverage, double floor, int buckets) {
    weights = Arrays.stream(leverage).map(own -> own + floor).toArray();
    loads = new double[buckets];
    lightestFirst =
        new PriorityQueue<>(
            Comparator.<Integer>comparingDouble(bucket -> loads[bucket]).thenComparingInt(b -> b));
    IntStream.range(0, buckets).forEach(lightestFirst::add);
    positions = new int[leverage.length];
    signs = new double[leverage.length];
  }

  private static double positiveMean(double[] leverage) {
    double mean = Arrays.stream(leverage).average().orElse(0);
    return mean > 0 ? mean : 1;
  }

  /** Takes the rows in falling leverage, and gives each a random sign in the lightest bucket. */
  public static LearnedSketch place(double[] leverage, int buckets, long seed) {
    BucketLoads placed = new BucketLoads(leverage, buckets);
    SplittableRandom random = new SplittableRandom(seed);
    for (int row : fallingOrder(leverage)) {
      int[] lightest = placed.takeLightest(1);
      placed.put(row, lightest[0], random.nextBoolean() ? 1 : -1, lightest);
    }
    return LearnedSketch.of(buckets, new int[][] {placed.positions}, new double[][] {placed.signs});
  }

  /**
   * Predicts the contraction after {@link #place}, from the leverages in rising order. The sketched
   * Hessian's error is a sum of random cross terms. In a direction that lies wholly in shared
   * buckets, their variance is the leverage that a row finds in its bucket, and the contraction is
   * about its square root: √(d/m) if leverage is even. The prediction is too high if every
   * direction has a part in the rows that are alone.
   */
  public static double contraction(double[] rising, int buckets) {
    if (buckets >= rising.length) {
      return 0;
    }
    double floor = positiveMean(rising);
    double shared = Arrays.stream(rising).sum();
    int rows = rising.length;
    int left = buckets;
    // A row that outweighs the mean bucket of the remaining rows stays alone.
    while (left > 1 && (rising[rows - 1] + floor) * left >= shared + floor * rows) {
      shared -= rising[--rows];
      left--;
    }
    double found = Math.max(0, shared) / left * (1 - (double) left / rows);
    return Math.sqrt(Math.min(found, (double) rows / (rows + 1)));
  }

  /**
   * Orders the indices of keys that are not negative, in single precision. Ties keep their order.
   */
  public static int[] fallingOrder(double[] keys) {
    long[] packed = new long[keys.length];
    Arrays.setAll(packed, i -> (long) -Float.floatToIntBits((float) Math.abs(keys[i])) << 32 | i);
    Arrays.sort(packed);
    return Arrays.stream(packed).mapToInt(entry -> (int) entry).toArray();
  }

  /** Takes out up to so many buckets, the lightest first. {@link #put} gives them back. */
  public int[] takeLightest(int count) {
    int[] buckets = new int[Math.min(count, loads.length)];
    Arrays.setAll(buckets, unused -> lightestFirst.remove());
    return buckets;
  }

  /** Puts a row into one of the buckets that were taken out, and gives them all back. */
  public void put(int row, int bucket, double sign, int[] taken) {
    positions[row] = bucket;
    signs[row] = sign;
    loads[bucket] += weights[row];
    for (int returned : taken) {
      lightestFirst.add(returned);
    }
  }

  /** Returns each row's bucket. The array is not a copy. */
  public int[] positions() {
    return positions;
  }

  /** Returns each row's sign. The array is not a copy. */
  public double[] signs() {
    return signs;
  }
}
