package io.github.hessketch.models.internal;

import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.models.internal.hashing.HeavyHashing;
import io.github.hessketch.models.internal.hashing.StoredHashing;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/**
 * The heavy-by-norm sketch: of the candidate rows, the longest in this A get buckets of their own.
 */
public final class NormPrunedEmbedding implements RowwiseEmbedding {
  private final int rows;
  private final StoredHashing stored;
  private final int[] candidates;
  private final int heavyBuckets;

  /** Takes candidates in rising order. */
  public NormPrunedEmbedding(int rows, StoredHashing stored, int[] candidates, int heavyBuckets) {
    this.rows = rows;
    this.stored = stored;
    this.candidates = candidates;
    this.heavyBuckets = heavyBuckets;
  }

  @Override
  public int rows() {
    return rows;
  }

  /** Each row that the pruning displaces adds the squared scale to one bucket's squared norm. */
  @Override
  public double stretch() {
    long displaceable = Arrays.stream(stored.positions()).filter(p -> p < heavyBuckets).count();
    return Math.hypot(stored.norm(), scale() * Math.sqrt((double) Math.max(1, displaceable)));
  }

  @Override
  public double scale() {
    return stored.scale();
  }

  @Override
  public int workPerEntry() {
    return 1;
  }

  @Override
  public DMatrixRMaj apply(RowSource source, int threads) {
    return hashed(source, threads).apply(source, threads);
  }

  @Override
  public SketchPass pass(RowSource source, int threads) {
    return hashed(source, threads).pass(source, threads);
  }

  private HashedEmbedding hashed(RowSource source, int threads) {
    long[] heavy = TopRows.of(source, heavyBuckets, norms(candidates), threads);
    return new HashedEmbedding(
        rows, List.of(new HeavyHashing(heavy, stored, rows, scale())), stretch(), scale());
  }

  private static TopRows.Scorer norms(int[] candidates) {
    return (tile, scores) -> {
      for (int i = 0; i < tile.count(); i++) {
        boolean candidate = Arrays.binarySearch(candidates, (int) tile.row(i)) >= 0;
        scores[i] = candidate ? LongRow.length(tile, i) : -1;
      }
    };
  }
}
