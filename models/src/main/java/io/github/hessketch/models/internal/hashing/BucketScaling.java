package io.github.hessketch.models.internal.hashing;

import io.github.hessketch.linalg.internal.Tile;
import java.io.Serializable;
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

  /** What each learned bucket holds of the rows that a pass has seen with a weight above 0. */
  public static final class Tally implements Serializable {
    private static final long serialVersionUID = 1L;

    private final int[] rows;
    private final double[] squares;
    private final double[] largest;

    public Tally(int buckets) {
      rows = new int[buckets];
      squares = new double[buckets];
      largest = new double[buckets];
    }

    /** Counts a tile's rows. Threads may share a tally if their rows go to different buckets. */
    public void add(Tile tile, StoredHashing hashing) {
      for (int i = 0; i < tile.count(); i++) {
        if (tile.weight(i) != 0) {
          add(tile.row(i), hashing);
        }
      }
    }

    /** Counts one row, unless it goes to a bucket for unknown rows. */
    public void add(long row, StoredHashing hashing) {
      int bucket = hashing.bucket(row);
      if (bucket < rows.length) {
        double square = square(hashing, row);
        rows[bucket]++;
        squares[bucket] += square;
        largest[bucket] = Math.max(largest[bucket], square);
      }
    }

    /** Adds another tally to this one, and returns it. */
    public Tally merge(Tally other) {
      for (int bucket = 0; bucket < rows.length; bucket++) {
        rows[bucket] += other.rows[bucket];
        squares[bucket] += other.squares[bucket];
        largest[bucket] = Math.max(largest[bucket], other.largest[bucket]);
      }
      return this;
    }
  }

  /** Returns a row's squared value, in units where an exactly kept row has 1. */
  private static double square(StoredHashing hashing, long row) {
    double value = hashing.value(row) / hashing.scale();
    return value * value;
  }

  /** Returns each bucket's factor, given the rows that it has. */
  public double[] factors(Tally found) {
    double[] factors = new double[buckets];
    Arrays.fill(factors, 1);
    if (presence == null && Arrays.stream(found.rows).sum() == trained.inputRows()) {
      return factors;
    }
    double[] counts = new double[buckets];
    double[] usual = new double[buckets];
    for (int row = 0; row < trained.inputRows(); row++) {
      double share = presence == null ? 1 : presence[row];
      counts[trained.bucket(row)] += share;
      usual[trained.bucket(row)] += share * square(trained, row);
    }
    Arrays.setAll(factors, b -> factor(counts[b], usual[b], found.squares[b], found.largest[b]));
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
