package io.github.hessketch.training.internal.positions;

import io.github.hessketch.training.internal.DraftSketch;
import io.github.hessketch.training.internal.Seeds;
import io.github.hessketch.training.internal.corpus.Corpus;
import java.util.Arrays;
import java.util.SplittableRandom;

/** The paper's positions: a CountSketch in which the heavy rows have buckets to themselves. */
public final class HeavyRows {
  /** The share of all rows that the paper keeps as candidates for pruning by norm. */
  private static final double CANDIDATE_SHARE = 0.3;

  private HeavyRows() {}

  public static DraftSketch countSketch(int rows, int sketchRows, SplittableRandom random) {
    return around(new int[0], rows, sketchRows, random);
  }

  /** Gives {@code share} of the buckets to the rows that were most often heavy. */
  public static DraftSketch isolate(
      Corpus corpus, int sketchRows, double share, SplittableRandom random) {
    int[] heavy = Arrays.copyOf(corpus.rowsByHeaviness(), buckets(corpus, sketchRows, share));
    return around(heavy, corpus.rows(), sketchRows, random);
  }

  /** As {@link #isolate}, but each solve refills those buckets with the longest candidate rows. */
  public static DraftSketch byNorm(
      Corpus corpus, int sketchRows, double share, SplittableRandom random) {
    int buckets = buckets(corpus, sketchRows, share);
    int count = Math.max(2 * buckets, (int) Math.round(CANDIDATE_SHARE * corpus.rows()));
    int[] candidates = Arrays.copyOf(corpus.rowsByHeaviness(), Math.min(count, corpus.rows()));
    Arrays.sort(candidates);
    return isolate(corpus, sketchRows, share, random).withCandidates(candidates, buckets);
  }

  private static int buckets(Corpus corpus, int sketchRows, double share) {
    return Math.min((int) Math.round(share * sketchRows), Math.min(sketchRows - 1, corpus.rows()));
  }

  private static DraftSketch around(
      int[] heavy, int rows, int sketchRows, SplittableRandom random) {
    int[] positions = random.ints(rows, heavy.length, sketchRows).toArray();
    double[] values = new double[rows];
    Arrays.setAll(values, unused -> Seeds.sign(random));
    for (int bucket = 0; bucket < heavy.length; bucket++) {
      positions[heavy[bucket]] = bucket;
      values[heavy[bucket]] = 1;
    }
    return new DraftSketch(sketchRows, positions, values);
  }
}
