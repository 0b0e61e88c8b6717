package io.github.hessketch.models.internal;

import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.Tile;
import io.github.hessketch.linalg.internal.support.SplitMix64;
import java.util.SplittableRandom;
import org.ejml.data.DMatrixRMaj;

/** A dense sketch of N(0, 1/m) entries, each column drawn from its own row's stream. */
public record GaussianEmbedding(int rows, int columns, long key) implements RowwiseEmbedding {
  @Override
  public double stretch() {
    return RandomStretch.gaussian(rows, columns);
  }

  @Override
  public int workPerEntry() {
    return rows;
  }

  @Override
  public DMatrixRMaj apply(RowSource source, int threads) {
    return source.run(pass(source, threads), threads);
  }

  @Override
  public SketchPass pass(RowSource source, int threads) {
    return new Multiply(rows, source, key);
  }

  private static final class Multiply extends SketchPass {
    private static final long serialVersionUID = 1L;

    private final long key;

    Multiply(int rows, RowSource source, long key) {
      super(rows, source);
      this.key = key;
    }

    @Override
    void column(long row, EntryVisitor visitor) {
      SplittableRandom stream = new SplittableRandom(SplitMix64.hash(key, row));
      for (int bucket = 0; bucket < rows; bucket++) {
        visitor.visit(bucket, stream.nextGaussian() / Math.sqrt(rows));
      }
    }

    @Override
    public void add(Tile tile, DMatrixRMaj sum) {
      SplittableRandom[] streams = new SplittableRandom[tile.count()];
      double[] scales = tile.scratch(Tile.Slot.PASS_SECOND, tile.count());
      for (int i = 0; i < streams.length; i++) {
        streams[i] = new SplittableRandom(SplitMix64.hash(key, tile.row(i)));
        scales[i] = tile.root(i) / Math.sqrt(rows);
      }
      double[] factors = tile.scratch(Tile.Slot.PASS, tile.count());
      for (int bucket = 0; bucket < rows; bucket++) {
        for (int i = 0; i < streams.length; i++) {
          factors[i] = scales[i] * streams[i].nextGaussian();
        }
        addToBucket(tile, 0, streams.length, factors, sum, bucket);
      }
    }
  }
}
