package io.github.hessketch.training.internal;

import io.github.hessketch.linalg.internal.support.Grouping;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.models.SketchSize;
import io.github.hessketch.models.internal.Embedding;
import io.github.hessketch.models.internal.HashedEmbedding;
import io.github.hessketch.models.internal.hashing.StoredHashing;
import java.util.List;

/** One sketch in the making: S[positions[i], i] = values[i]. The arrays are never changed. */
public final class DraftSketch {
  public final int sketchRows;
  public final int[] positions;
  public final double[] values;

  /** The rows that compete by norm for the first {@code heavyBuckets} buckets, if there are any. */
  private final int[] candidates;

  private final int heavyBuckets;

  public DraftSketch(int sketchRows, int[] positions, double[] values) {
    this(sketchRows, positions, values, new int[0], 0);
  }

  private DraftSketch(
      int sketchRows, int[] positions, double[] values, int[] candidates, int heavyBuckets) {
    this.sketchRows = sketchRows;
    this.positions = positions;
    this.values = values;
    this.candidates = candidates;
    this.heavyBuckets = heavyBuckets;
  }

  public DraftSketch withValues(double[] others) {
    return new DraftSketch(sketchRows, positions, others, candidates, heavyBuckets);
  }

  public DraftSketch withCandidates(int[] rows, int buckets) {
    return new DraftSketch(sketchRows, positions, values, rows, buckets);
  }

  /** Returns the rows, bucket by bucket. */
  public Grouping buckets() {
    return Grouping.of(positions.length, sketchRows, row -> positions[row]);
  }

  /** Returns the operator norm of S. */
  public double norm() {
    return new StoredHashing(sketchRows, positions, values).norm();
  }

  /** Says whether each matrix decides which rows get the first buckets. */
  public boolean picksByNorm() {
    return heavyBuckets > 0;
  }

  /** Returns S as it stands. A solve would also rescale the buckets that have rows of weight 0. */
  public Embedding embedding(int columns) {
    if (picksByNorm()) {
      return toSketch().embedding(positions.length, columns, 0);
    }
    StoredHashing hashing = new StoredHashing(sketchRows, positions, values);
    return new HashedEmbedding(sketchRows, List.of(hashing), hashing.norm(), 1);
  }

  public LearnedSketch toSketch() {
    return toSketch(List.of(this), 0);
  }

  /** A sketch has one set of candidates, which is that of the first round. */
  public static LearnedSketch toSketch(List<DraftSketch> rounds, int keptRows) {
    DraftSketch first = rounds.get(0);
    LearnedSketch sketch =
        LearnedSketch.of(
            first.sketchRows,
            rounds.stream().map(round -> round.positions).toArray(int[][]::new),
            rounds.stream().map(round -> round.values).toArray(double[][]::new));
    if (keptRows > 0) {
      return sketch.withKeptRows(SketchSize.rows(keptRows));
    }
    return first.heavyBuckets == 0
        ? sketch
        : sketch.withCandidates(first.candidates, first.heavyBuckets);
  }
}
