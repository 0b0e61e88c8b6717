package io.github.hessketch.training.internal.positions;

import io.github.hessketch.data.Family;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.RowKeys;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.models.internal.hashing.BucketScaling;
import io.github.hessketch.models.internal.hashing.RowMatch;
import io.github.hessketch.models.internal.hashing.StoredHashing;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Goes between a sketch with keys and training, which knows rows by their place in the family.
 *
 * @param ridge that of the family's problems
 */
public record KeyedSketches(Family family, double ridge, long seed) {
  /**
   * Returns a sketch to fine-tune, by place. Rows that the family lacks leave their buckets, which
   * are rescaled, and rows that it has gained are placed.
   */
  public LearnedSketch start(LearnedSketch init) {
    RowKeys trained = init.rowKeys().orElse(null);
    RowKeys keys = family.rowKeys().orElse(null);
    if ((trained == null) != (keys == null)) {
      throw new InvalidInputException(
          keys == null
              ? "the sketch to fine-tune knows its rows by key; name their column with --row-key"
              : "the sketch to fine-tune was trained without keys, so its rows cannot be matched to"
                  + " these; train a new one with --row-key and without --init");
    }
    if (trained == null || keys == null || init.heavyBuckets() > 0) {
      return init;
    }
    int[] known = keys.rowsIn(trained);
    BitSet added = new BitSet();
    IntStream.range(0, known.length).filter(row -> known[row] < 0).forEach(added::set);
    if (added.cardinality() == known.length) {
      throw new InvalidInputException(
          "the sketch to fine-tune knows none of these keys; check --row-key, or train without --init");
    }
    int m = init.sketchRows();
    RowMatch match = RowMatch.of(keys, trained, init.inputRows());
    int[][] positions = new int[init.rounds()][];
    double[][] values = new double[init.rounds()][known.length];
    for (int t = 0; t < positions.length; t++) {
      StoredHashing round = new StoredHashing(m, init.positions(t), init.values(t));
      StoredHashing moved = match.apply(round, m, 1);
      BucketScaling.Tally found = new BucketScaling.Tally(m);
      IntStream.range(0, known.length).forEach(row -> found.add(row, 1, moved));
      double[] factors =
          new BucketScaling(round, init.diagnostics().get(BucketScaling.PRESENCE), moved, m)
              .factors(found);
      positions[t] = moved.positions();
      Arrays.setAll(
          values[t],
          row ->
              added.get(row) ? 0 : factors[moved.bucket(row)] * moved.value(row) / moved.scale());
    }
    return placing(added, init, positions, values);
  }

  /** Returns a newly trained sketch with the family's keys, and how often each was present. */
  public LearnedSketch finish(LearnedSketch trained, boolean fineTuned) {
    RowKeys keys = family.rowKeys().orElse(null);
    if (keys == null) {
      return trained;
    }
    Map<String, String> metadata = trained.metadata();
    int learnedFrom =
        "true".equals(metadata.get("refitted_with_validation"))
            ? family.size()
            : Integer.parseInt(metadata.getOrDefault("training_problems", "" + family.size()));
    double[] counts = new double[family.rows()];
    for (int index = 0; index < learnedFrom; index++) {
      Arrays.stream(family.presentRows(index)).forEach(row -> counts[row]++);
    }
    // Rows that only the held-out problems have were zero in training, so they lie anywhere.
    BitSet late = new BitSet();
    IntStream.range(0, counts.length).filter(row -> counts[row] == 0).forEach(late::set);
    LearnedSketch sketch = trained;
    if (!late.isEmpty() && !fineTuned && trained.heavyBuckets() == 0) {
      int[][] positions =
          IntStream.range(0, trained.rounds()).mapToObj(trained::positions).toArray(int[][]::new);
      double[][] values =
          IntStream.range(0, trained.rounds()).mapToObj(trained::values).toArray(double[][]::new);
      sketch = placing(late, trained, positions, values);
      for (Map.Entry<String, double[]> series : trained.diagnostics().entrySet()) {
        sketch = sketch.withDiagnostic(series.getKey(), series.getValue());
      }
    }
    double[] presence =
        Arrays.stream(counts).map(count -> count == 0 ? 1 : count / learnedFrom).toArray();
    return sketch.withRowKeys(keys).withDiagnostic(BucketScaling.PRESENCE, presence);
  }

  /**
   * Places some rows in every round, and returns a sketch with the size and metadata of another.
   */
  private LearnedSketch placing(
      BitSet rows, LearnedSketch like, int[][] positions, double[][] values) {
    if (!rows.isEmpty()) {
      NewRows placer = new NewRows(family, ridge, seed);
      for (int t = 0; t < positions.length; t++) {
        placer.place(rows, like.sketchRows(), positions[t], values[t]);
      }
    }
    LearnedSketch sketch =
        LearnedSketch.of(like.sketchRows(), positions, values).withMetadata(like.metadata());
    return like.keptRows().map(sketch::withKeptRows).orElse(sketch);
  }
}
