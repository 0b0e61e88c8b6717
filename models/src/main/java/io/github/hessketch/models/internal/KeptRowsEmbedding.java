package io.github.hessketch.models.internal;

import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.support.Memory;
import io.github.hessketch.models.SketchSize;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * A sketch from which the longest rows of the weighted matrix at hand are taken out. They follow
 * the buckets as rows of their own, in the order that they have in A.
 */
public record KeptRowsEmbedding(RowwiseEmbedding buckets, int kept) implements Embedding {
  /** Returns the buckets alone if no size is given. A matrix has at most its n rows kept. */
  public static Embedding of(
      RowwiseEmbedding buckets, @Nullable SketchSize size, long rows, int columns) {
    if (size == null) {
      return buckets;
    }
    int kept = (int) Math.min(size.resolve(columns), rows);
    if (buckets.rows() + kept > MOST_ROWS) {
      throw new InvalidInputException(
          buckets.rows()
              + " buckets and "
              + kept
              + " kept rows are past the limit of "
              + MOST_ROWS
              + " sketch rows");
    }
    return new KeptRowsEmbedding(buckets, kept);
  }

  /** Returns the indices, rising, of the rows that are kept when there is room for so many. */
  public static long[] keptOf(RowSource source, int count, int threads) {
    return TopRows.of(source, count, LongRow::scoreByLength, threads);
  }

  @Override
  public int rows() {
    return buckets.rows() + kept;
  }

  /** The kept rows and the others add their squares, each part within its own bound. */
  @Override
  public double stretch() {
    return Math.max(scale(), buckets.stretch());
  }

  @Override
  public double scale() {
    return buckets.scale();
  }

  @Override
  public int passes() {
    return buckets.passes();
  }

  @Override
  public int workPerEntry() {
    return buckets.workPerEntry() + 1;
  }

  @Override
  public DMatrixRMaj apply(RowSource source, int threads) {
    // The rows are held once while they are chosen, and once more in the result.
    double bytes = 8.0 * (source.columns() + source.outputs()) * rows() * (source.sparse() ? 1 : 2);
    if (!Memory.fits(bytes)) {
      throw tooLarge(bytes);
    }
    KeptRowsPass pass = new KeptRowsPass(buckets.pass(source, threads), kept);
    try {
      return pass.stack(source.run(pass, threads), scale());
    } catch (OutOfMemoryError full) {
      // The heap also holds A and a copy for each thread. All that the pass made is garbage by now.
      throw tooLarge((double) Runtime.getRuntime().maxMemory() + bytes);
    }
  }

  private InvalidInputException tooLarge(double bytes) {
    return new InvalidInputException(
        Memory.shortage(bytes, "a sketch that keeps " + kept + " rows exactly")
            + "; or keep fewer rows with --keep-rows");
  }
}
