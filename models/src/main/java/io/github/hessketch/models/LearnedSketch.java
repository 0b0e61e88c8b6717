package io.github.hessketch.models;

import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.RowKeys;
import io.github.hessketch.models.internal.Embedding;
import io.github.hessketch.models.internal.HashedEmbedding;
import io.github.hessketch.models.internal.KeptRowsEmbedding;
import io.github.hessketch.models.internal.NormPrunedEmbedding;
import io.github.hessketch.models.internal.RescaledEmbedding;
import io.github.hessketch.models.internal.RowwiseEmbedding;
import io.github.hessketch.models.internal.hashing.BucketScaling;
import io.github.hessketch.models.internal.hashing.RowMatch;
import io.github.hessketch.models.internal.hashing.StoredHashing;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A sketch with one nonzero in each column: {@code S[positions[i], i] = values[i]}. Rounds past the
 * last start again at 0.
 *
 * <p>Without {@link #rowKeys keys} it knows rows by their place, and fits matrices with the row
 * count that it was trained for. With keys it fits any rows in any order. Either way, a bucket is
 * rescaled to make up for rows that are missing or have weight 0.
 */
public final class LearnedSketch implements Sketch {
  private final int sketchRows;
  private final List<StoredHashing> rounds;
  private final int[] candidates;
  private final int heavyBuckets;
  private final @Nullable SketchSize kept;
  private final SortedMap<String, String> metadata;
  private final SortedMap<String, double[]> diagnostics;

  private final Rows rows;

  /**
   * How rows are recognised.
   *
   * @param keys those of training, if it had any
   * @param match the rows at hand, if {@link #forRows} has named them
   */
  private record Rows(@Nullable RowKeys keys, @Nullable RowMatch match) {}

  private LearnedSketch(
      int sketchRows,
      List<StoredHashing> rounds,
      int[] candidates,
      int heavyBuckets,
      @Nullable SketchSize kept,
      SortedMap<String, String> metadata,
      SortedMap<String, double[]> diagnostics,
      Rows rows) {
    this.rows = rows;
    this.sketchRows = sketchRows;
    this.rounds = rounds;
    this.candidates = candidates;
    this.heavyBuckets = heavyBuckets;
    this.kept = kept;
    this.metadata = metadata;
    this.diagnostics = diagnostics;
  }

  /** Copies positions and values, both indexed by round and then by row of A. */
  public static LearnedSketch of(int sketchRows, int[][] positions, double[][] values) {
    int m = SketchSize.rows(sketchRows).resolve(1);
    if (positions.length == 0 || positions.length != values.length || positions[0].length == 0) {
      throw new InvalidInputException("a sketch needs positions and values for one round or more");
    }
    List<StoredHashing> rounds = new ArrayList<>();
    for (int t = 0; t < positions.length; t++) {
      if (positions[t].length != positions[0].length || values[t].length != positions[0].length) {
        throw new InvalidInputException(
            "every round of this sketch needs " + positions[0].length + " positions and values");
      }
      rounds.add(new StoredHashing(m, positions[t].clone(), values[t].clone()));
    }
    return new LearnedSketch(
        m,
        List.copyOf(rounds),
        new int[0],
        0,
        null,
        new TreeMap<>(),
        new TreeMap<>(),
        new Rows(null, null));
  }

  /** Reads a sketch file; throws {@link InvalidInputException} if it is missing or damaged. */
  public static LearnedSketch load(Path file) {
    return SketchFile.read(file);
  }

  /**
   * Writes a sketch file, whole or not at all; throws {@link InvalidInputException} if it cannot.
   */
  public void save(Path file) {
    SketchFile.write(this, file);
  }

  /**
   * Returns a sketch that, for each A, gives its first {@code heavyBuckets} rows to the candidates
   * with the largest norms, one each. Rows that had those places move to the others.
   */
  public LearnedSketch withCandidates(int[] candidateRows, int heavyBuckets) {
    int[] sorted = Arrays.stream(candidateRows).sorted().distinct().toArray();
    if (heavyBuckets < 1 || heavyBuckets >= sketchRows || heavyBuckets > sorted.length) {
      throw new InvalidInputException(
          heavyBuckets
              + " heavy buckets do not suit "
              + sorted.length
              + " candidates and "
              + sketchRows
              + " sketch rows");
    }
    if (sorted[0] < 0 || sorted[sorted.length - 1] >= inputRows()) {
      throw new InvalidInputException("candidate rows must lie in 0.." + (inputRows() - 1));
    }
    return new LearnedSketch(
        sketchRows, rounds, sorted, heavyBuckets, kept, metadata, diagnostics, rows);
  }

  /**
   * Returns a sketch that also keeps so many rows exactly: the longest of each weighted matrix that
   * it meets. They leave their buckets, and follow the m rows of SA.
   */
  public LearnedSketch withKeptRows(SketchSize rows) {
    return keeping(Objects.requireNonNull(rows));
  }

  /** Returns a sketch that sends every row to its bucket. */
  public LearnedSketch withoutKeptRows() {
    return keeping(null);
  }

  private LearnedSketch keeping(@Nullable SketchSize size) {
    return new LearnedSketch(
        sketchRows, rounds, candidates, heavyBuckets, size, metadata, diagnostics, rows);
  }

  /** Returns a sketch that knows its rows by these keys, one for each of its positions. */
  public LearnedSketch withRowKeys(RowKeys keys) {
    if (keys.size() != inputRows() || keys.tableRows().isPresent()) {
      throw new InvalidInputException(
          "this sketch needs " + inputRows() + " row keys, not " + keys);
    }
    return recognising(new Rows(keys, null));
  }

  /**
   * Returns this sketch for a matrix with these rows. A {@code Solver} does this itself for a
   * problem that has keys; use it wherever a sketch meets a bare matrix. Rows that the sketch does
   * not know get buckets of their own, which follow its m rows.
   *
   * @param atHand keys if the sketch has keys, and {@link RowKeys#ofPlaces places} if it has none
   */
  public LearnedSketch forRows(RowKeys atHand) {
    return recognising(new Rows(rows.keys, RowMatch.of(atHand, rows.keys, inputRows())));
  }

  private LearnedSketch recognising(Rows other) {
    return new LearnedSketch(
        sketchRows, rounds, candidates, heavyBuckets, kept, metadata, diagnostics, other);
  }

  /** Returns the keys of the rows that it was trained on, if it was trained with keys. */
  public Optional<RowKeys> rowKeys() {
    return Optional.ofNullable(rows.keys);
  }

  /** Returns how many of the rows given to {@link #forRows} it does not know. */
  public int unknownRows() {
    return rows.match == null ? 0 : rows.match.unknownRows();
  }

  /** Returns how many of its rows were not among those given to {@link #forRows}. */
  public int missingRows() {
    return rows.match == null ? 0 : rows.match.missingRows();
  }

  /** Returns a sketch with these provenance entries added. The format's own keys are left out. */
  public LearnedSketch withMetadata(Map<String, String> entries) {
    SortedMap<String, String> merged = new TreeMap<>(metadata);
    merged.putAll(Map.copyOf(entries));
    merged.keySet().removeAll(SketchFile.FORMAT_KEYS);
    return new LearnedSketch(
        sketchRows, rounds, candidates, heavyBuckets, kept, merged, diagnostics, rows);
  }

  /** Returns a sketch that also carries a named series, such as the training loss. */
  public LearnedSketch withDiagnostic(String name, double[] series) {
    if (SketchFile.FORMAT_TENSORS.contains(name)) {
      throw new InvalidInputException("\"" + name + "\" is a name that the sketch file needs");
    }
    if (name.equals(BucketScaling.PRESENCE)
        && (series.length != inputRows()
            || !Arrays.stream(series).allMatch(share -> share >= 0 && share <= 1))) {
      throw new InvalidInputException(
          "\"" + name + "\" needs a share from 0 to 1 for each of the " + inputRows() + " rows");
    }
    SortedMap<String, double[]> merged = new TreeMap<>(diagnostics);
    merged.put(name, series.clone());
    return new LearnedSketch(
        sketchRows, rounds, candidates, heavyBuckets, kept, metadata, merged, rows);
  }

  /** Returns m, the number of buckets. Kept rows come on top of it. */
  public int sketchRows() {
    return sketchRows;
  }

  /** Returns n, the number of rows that it was trained on. */
  public int inputRows() {
    return rounds.get(0).inputRows();
  }

  /** Returns the number of rounds. */
  public int rounds() {
    return rounds.size();
  }

  /** Returns a copy of a round's positions. */
  public int[] positions(int round) {
    return rounds.get(round).positions();
  }

  /** Returns a copy of a round's values. */
  public double[] values(int round) {
    return rounds.get(round).values();
  }

  /** Returns the candidate rows, rising; none unless the sketch prunes by norm. */
  public int[] candidates() {
    return candidates.clone();
  }

  /** Returns how many candidates get a row of their own. */
  public int heavyBuckets() {
    return heavyBuckets;
  }

  /** Returns how many rows are kept exactly, if any are. */
  public Optional<SketchSize> keptRows() {
    return Optional.ofNullable(kept);
  }

  /** Returns the provenance. */
  public Map<String, String> metadata() {
    return Collections.unmodifiableMap(metadata);
  }

  /** Returns copies of the diagnostic series. */
  public Map<String, double[]> diagnostics() {
    SortedMap<String, double[]> copies = new TreeMap<>();
    diagnostics.forEach((name, series) -> copies.put(name, series.clone()));
    return Collections.unmodifiableMap(copies);
  }

  @Override
  public String name() {
    return "learned";
  }

  @Override
  public Embedding embedding(long matrixRows, int columns, int round) {
    RowMatch match = rows.match;
    requireRows(matrixRows);
    StoredHashing trained = rounds.get(Math.floorMod(round, rounds.size()));
    int extra = match == null ? 0 : match.extraBuckets(sketchRows, columns);
    StoredHashing hashing = match == null ? trained : match.apply(trained, sketchRows, extra);
    if (heavyBuckets > 0) {
      // Such a sketch has the values ±1, which need no rescaling.
      int[] present = match == null ? candidates : match.among(candidates);
      RowwiseEmbedding pruned =
          new NormPrunedEmbedding(sketchRows + extra, hashing, present, heavyBuckets);
      return KeptRowsEmbedding.of(pruned, kept, matrixRows, columns);
    }
    // The first bounds the learned buckets after rescaling, and the second those of unknown rows.
    double stretch = Math.max(trained.norm(), hashing.norm());
    RowwiseEmbedding buckets =
        new HashedEmbedding(sketchRows + extra, List.of(hashing), stretch, hashing.scale());
    return new RescaledEmbedding(
        KeptRowsEmbedding.of(buckets, kept, matrixRows, columns),
        new BucketScaling(trained, presence(), hashing, sketchRows));
  }

  private void requireRows(long matrixRows) {
    if (rows.match != null) {
      if (matrixRows != rows.match.rows()) {
        throw new InvalidInputException(
            "A has " + matrixRows + " rows, but there are " + rows.match.rows() + " row keys");
      }
    } else if (rows.keys != null) {
      throw RowMatch.needsKeys();
    } else if (matrixRows != inputRows()) {
      throw RowMatch.otherRowCount(inputRows(), matrixRows);
    }
  }

  private double @Nullable [] presence() {
    return rows.keys == null ? null : diagnostics.get(BucketScaling.PRESENCE);
  }

  @Override
  public String toString() {
    return "learned sketch, "
        + sketchRows
        + " x "
        + inputRows()
        + (rows.keys == null ? "" : ", by key")
        + (rounds() == 1 ? "" : ", " + rounds() + " rounds")
        + (kept == null ? "" : ", keeping " + kept + " rows");
  }
}
