package io.github.hessketch.models.internal.hashing;

import io.github.hessketch.linalg.internal.Tile;
import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The factors that make up for the rows which a learned sketch's buckets have lost.
 *
 * <p>A bucket of k rows with values v was trained to have the squared length of those rows. With
 * only k′ of them, its squared length is g times what it should be, so it is divided by √g.
 *
 * <ul>
 *   <li>In a cluster the rows are alike, so the bucket is Σv times their mean, and it should be √k
 *       times that. Hence g = (Σ′v / Σv)² k/k′. For equal values this restores the bucket's Σv².
 *   <li>Otherwise g = s + (1 − s) Σ′v² / Σv², where s = (Σv² − 1)/(k − 1) is how unrelated the rows
 *       must be for the bucket's length to be right. With values of ±1, s = 1 and nothing changes.
 * </ul>
 *
 * <p>No row of S is made longer than the longest one that the sketch has with all its rows. Its
 * bound on ‖SAx‖ / ‖Ax‖ therefore holds for every subset.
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

  /**
   * Over all buckets, Σ(Σv)² / Σv² is about 1 for random signs, and about the size of a cluster for
   * clusters. Above this, the sketch is taken to have clusters.
   */
  private static final double CLUSTERED = 4;

  /**
   * Where a cluster's values cancel, the scatter of its rows remains. It is about this share of
   * their squared length, so (Σv)² counts as at least this share of Σv².
   */
  private static final double SCATTER = 0.05;

  /** What each learned bucket holds of some rows, in units where an exactly kept row has v = 1. */
  public static final class Tally implements Serializable {
    private static final long serialVersionUID = 1L;

    private final double[] rows;
    private final double[] sums;
    private final double[] squares;
    private final double[] largestSquares;

    public Tally(int buckets) {
      rows = new double[buckets];
      sums = new double[buckets];
      squares = new double[buckets];
      largestSquares = new double[buckets];
    }

    /** Counts the rows that have weight. Threads may share a tally if they share no bucket. */
    public void add(Tile tile, StoredHashing hashing) {
      for (int i = 0; i < tile.count(); i++) {
        if (tile.weight(i) != 0) {
          add(tile.row(i), 1, hashing);
        }
      }
    }

    /** Counts a share of one row, unless it goes to a bucket for unknown rows. */
    public void add(long row, double share, StoredHashing hashing) {
      int bucket = hashing.bucket(row);
      if (bucket < rows.length) {
        double value = hashing.value(row) / hashing.scale();
        rows[bucket] += share;
        sums[bucket] += share * value;
        squares[bucket] += share * value * value;
        largestSquares[bucket] = Math.max(largestSquares[bucket], value * value);
      }
    }

    /** Returns a cluster's squared length over that of one of its rows. */
    private double squaredLength(int bucket) {
      return Math.max(sums[bucket] * sums[bucket], SCATTER * squares[bucket]);
    }

    /** Adds another tally to this one, and returns it. */
    public Tally merge(Tally other) {
      for (int bucket = 0; bucket < rows.length; bucket++) {
        rows[bucket] += other.rows[bucket];
        sums[bucket] += other.sums[bucket];
        squares[bucket] += other.squares[bucket];
        largestSquares[bucket] = Math.max(largestSquares[bucket], other.largestSquares[bucket]);
      }
      return this;
    }
  }

  /** Returns each bucket's factor, given the rows that it has. */
  public double[] factors(Tally found) {
    double[] factors = new double[buckets];
    Arrays.fill(factors, 1);
    if (presence == null && Arrays.stream(found.rows).sum() == trained.inputRows()) {
      return factors;
    }
    Tally usual = new Tally(buckets);
    for (int row = 0; row < trained.inputRows(); row++) {
      usual.add(row, presence == null ? 1 : presence[row], trained);
    }
    boolean clustered =
        Arrays.stream(usual.sums).map(sum -> sum * sum).sum()
            > CLUSTERED * Arrays.stream(usual.squares).sum();
    double longest = trained.norm() / trained.scale();
    for (int b = 0; b < buckets; b++) {
      if (usual.rows[b] > 1
          && usual.squares[b] > 0
          && found.squares[b] > 0
          && found.rows[b] != usual.rows[b]) {
        // A heavy row that shares its bucket with light ones already has its full weight, so no
        // value is raised above 1.
        double least =
            Math.max(Math.min(1, found.largestSquares[b]), found.squares[b] / (longest * longest));
        factors[b] = 1 / Math.sqrt(Math.max(least, gain(usual, found, b, clustered)));
      }
    }
    return factors;
  }

  private static double gain(Tally usual, Tally found, int b, boolean clustered) {
    if (clustered) {
      return found.squaredLength(b) / usual.squaredLength(b) * usual.rows[b] / found.rows[b];
    }
    double unrelated = Math.max(0, Math.min(1, (usual.squares[b] - 1) / (usual.rows[b] - 1)));
    return unrelated + (1 - unrelated) * found.squares[b] / usual.squares[b];
  }
}
