package io.github.hessketch.models;

import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.support.SplitMix64;
import io.github.hessketch.models.internal.Embedding;
import io.github.hessketch.models.internal.GaussianEmbedding;
import io.github.hessketch.models.internal.HashedEmbedding;
import io.github.hessketch.models.internal.KeptRowsEmbedding;
import io.github.hessketch.models.internal.LeverageEmbedding;
import io.github.hessketch.models.internal.RowwiseEmbedding;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * A sketch that needs no training. S is a pure function of the seed, the round and the row index.
 * Where no size is set a solver picks one, and anything else takes 6d.
 */
public final class RandomSketch implements Sketch {
  private enum Distribution {
    GAUSSIAN,
    COUNTSKETCH,
    SJLT,
    LEVERAGE
  }

  private static final int DEFAULT_NONZEROS = 4;

  private final Distribution kind;
  private final int nonzeros;
  private final @Nullable SketchSize size;
  private final @Nullable SketchSize kept;
  private final @Nullable Long seed;

  private RandomSketch(
      Distribution kind,
      int nonzeros,
      @Nullable SketchSize size,
      @Nullable SketchSize kept,
      @Nullable Long seed) {
    this.kind = kind;
    this.nonzeros = nonzeros;
    this.size = size;
    this.kept = kept;
    this.seed = seed;
  }

  /** Independent N(0, 1/m) entries. Applying it costs O(m nnz). */
  public static RandomSketch gaussian() {
    return new RandomSketch(Distribution.GAUSSIAN, 1, null, null, null);
  }

  /** One random sign in each column, in a random row. Applying it costs O(nnz). */
  public static RandomSketch countSketch() {
    return new RandomSketch(Distribution.COUNTSKETCH, 1, null, null, null);
  }

  /** The sparse Johnson-Lindenstrauss transform with four nonzeros in each column. */
  public static RandomSketch sjlt() {
    return sjlt(DEFAULT_NONZEROS);
  }

  /** A stack of s CountSketches, scaled by 1/sqrt(s). Applying it costs O(s nnz). */
  public static RandomSketch sjlt(int nonzerosPerColumn) {
    if (nonzerosPerColumn < 1) {
      throw new InvalidInputException(
          "an SJLT has at least one nonzero in each column, not " + nonzerosPerColumn);
    }
    return new RandomSketch(Distribution.SJLT, nonzerosPerColumn, null, null, null);
  }

  /**
   * A CountSketch that gives 30% of its rows to the rows of A with the highest estimated leverage,
   * one each. Applying it takes three passes and O(nnz log n + d^3).
   */
  public static RandomSketch leverage() {
    return new RandomSketch(Distribution.LEVERAGE, 1, null, null, null);
  }

  /** Returns this sketch with m set. */
  public RandomSketch withRows(SketchSize rows) {
    return new RandomSketch(kind, nonzeros, Objects.requireNonNull(rows), kept, seed);
  }

  /**
   * Returns a sketch that also keeps so many rows exactly: the longest of each weighted matrix that
   * it meets. They leave their buckets, and follow the m rows of SA.
   */
  public RandomSketch withKeptRows(SketchSize rows) {
    return new RandomSketch(kind, nonzeros, size, Objects.requireNonNull(rows), seed);
  }

  /** Returns this sketch with its seed set. Without one it takes the solver's, or 0. */
  public RandomSketch withSeed(long newSeed) {
    return new RandomSketch(kind, nonzeros, size, kept, newSeed);
  }

  /** Returns the size, if it is set. */
  public Optional<SketchSize> size() {
    return Optional.ofNullable(size);
  }

  /** Returns how many rows are kept exactly, if any are. */
  public Optional<SketchSize> keptRows() {
    return Optional.ofNullable(kept);
  }

  /** Returns the seed, if it is set. */
  public OptionalLong seed() {
    return seed == null ? OptionalLong.empty() : OptionalLong.of(seed);
  }

  @Override
  public String name() {
    return kind.name().toLowerCase(Locale.ROOT);
  }

  @Override
  public Embedding embedding(long rows, int columns, int round) {
    int m = size().orElse(SketchSize.perColumn(6)).resolve(columns);
    long key = SplitMix64.hash(seed().orElse(0), round);
    RowwiseEmbedding buckets =
        switch (kind) {
          case GAUSSIAN -> new GaussianEmbedding(m, columns, key);
          case COUNTSKETCH, SJLT -> HashedEmbedding.random(m, columns, nonzeros, key);
          case LEVERAGE -> new LeverageEmbedding(m, columns, key);
        };
    return KeptRowsEmbedding.of(buckets, kept, rows, columns);
  }

  @Override
  public String toString() {
    return name()
        + (size == null ? "" : " with " + size + " rows")
        + (kept == null ? "" : ", keeping " + kept + " rows");
  }
}
