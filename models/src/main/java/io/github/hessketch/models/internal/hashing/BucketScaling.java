package io.github.hessketch.models.internal.hashing;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The factors that make up for the rows which a learned sketch's buckets have lost.
 *
 * <p>Take a bucket of k rows, whose squared values sum to L, and which was trained to have the
 * squared length of its rows. If it keeps a share q of L, its squared length over that of the rows
 * that remain is g = s + (1 − s)q, with s = (L − 1)/(k − 1). So the bucket is divided by √g.
 *
 * <p>At one extreme the rows are alike and have the values 1/√k. Then s = 0, and the bucket gets
 * its former L back. At the other they are unrelated and have the values ±1. Then s = 1 and nothing
 * changes, since such a bucket is right for any subset of its rows.
 *
 * <p>Because g ≥ min(1, q), no row of S becomes longer than it is with all of its rows present. The
 * sketch's bound on ‖SAx‖ / ‖Ax‖ therefore holds for every subset.
 *
 * @param trained the round as it was learned
 * @param presence the share of the training problems that had each row, or null for all
 * @param atHand the round as a function of the rows at hand
 * @param buckets m, the number of learned buckets
 */
@SuppressWarnings("ArrayRecordComponent") // never compared or printed
public record BucketScaling(
    StoredHashing trained, double @Nullable [] presence, StoredHashing atHand, int buckets) {

  /** The tensor of a sketch file that holds {@link #presence}. */
  public static final String PRESENCE = "row_presence";

  /** Returns a row's squared value, in units where an exactly kept row has 1. */
  public static double square(StoredHashing hashing, long row) {
    double value = hashing.value(row) / hashing.scale();
    return value * value;
  }

  /** Returns each bucket's factor, given the sum of {@link #square} over its rows of weight 0. */
  public double[] factors(double[] weightless) {
    double[] counts = new double[buckets];
    double[] usual = new double[buckets];
    for (int row = 0; row < trained.inputRows(); row++) {
      double share = presence == null ? 1 : presence[row];
      counts[trained.bucket(row)] += share;
      usual[trained.bucket(row)] += share * square(trained, row);
    }
    double[] present = new double[buckets];
    double[] largest = new double[buckets];
    for (int row = 0; row < atHand.inputRows(); row++) {
      int bucket = atHand.bucket(row);
      if (bucket < buckets) {
        present[bucket] += square(atHand, row);
        largest[bucket] = Math.max(largest[bucket], square(atHand, row));
      }
    }
    double[] factors = new double[buckets];
    Arrays.setAll(
        factors, b -> factor(counts[b], usual[b], present[b] - weightless[b], largest[b]));
    return factors;
  }

  private static double factor(double count, double usual, double present, double largest) {
    if (count <= 1 || usual == 0 || !(present > 0)) {
      return 1;
    }
    double unrelated = Math.max(0, Math.min(1, (usual - 1) / (count - 1)));
    double gain = unrelated + (1 - unrelated) * present / usual;
    // A heavy row that shares its bucket with light ones already has its full weight, so no value
    // is raised above 1.
    return 1 / Math.sqrt(Math.max(gain, Math.min(1, largest)));
  }
}
