package io.github.hessketch.models.internal;

import io.github.hessketch.linalg.internal.Pass;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.Tile;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.linalg.internal.support.Grouping;
import io.github.hessketch.models.internal.hashing.BucketScaling;
import io.github.hessketch.models.internal.hashing.StoredHashing;
import java.io.Serializable;
import java.util.function.Consumer;
import org.ejml.data.DMatrixRMaj;

/**
 * A learned sketch whose buckets make up for rows that are missing or have weight 0, as those of a
 * held-out fold do. The pass that sums the sketch also finds the rows of weight 0.
 *
 * @param plain the sketch without that, which makes one pass
 */
public record RescaledEmbedding(Embedding plain, BucketScaling scaling) implements Embedding {
  @Override
  public int rows() {
    return plain.rows();
  }

  @Override
  public double stretch() {
    return plain.stretch();
  }

  @Override
  public double scale() {
    return plain.scale();
  }

  @Override
  public int workPerEntry() {
    return plain.workPerEntry();
  }

  @Override
  public DMatrixRMaj apply(RowSource source, int threads) {
    double[] weightless = new double[scaling.buckets()];
    DMatrixRMaj sketch = plain.apply(new Watched(source, scaling.atHand(), weightless), threads);
    if (scaling.atHand().equals(scaling.trained()) && Vectors.largest(weightless) == 0) {
      return sketch;
    }
    double[] factors = scaling.factors(weightless);
    for (int bucket = 0; bucket < factors.length; bucket++) {
      for (int j = 0; j < sketch.numCols; j++) {
        sketch.data[bucket * sketch.numCols + j] *= factors[bucket];
      }
    }
    return sketch;
  }

  private static void tally(Tile tile, StoredHashing hashing, double[] weightless) {
    for (int i = 0; tile.weighted() && i < tile.count(); i++) {
      if (tile.weight(i) == 0 && hashing.bucket(tile.row(i)) < weightless.length) {
        weightless[hashing.bucket(tile.row(i))] += BucketScaling.square(hashing, tile.row(i));
      }
    }
  }

  /**
   * Rows that, as they are read, add the squared values of those with weight 0 to their buckets.
   */
  @SuppressWarnings("ArrayRecordComponent") // never compared or printed
  private record Watched(RowSource base, StoredHashing hashing, double[] weightless)
      implements RowSource {
    @Override
    public long rows() {
      return base.rows();
    }

    @Override
    public int columns() {
      return base.columns();
    }

    @Override
    public long nonzeros() {
      return base.nonzeros();
    }

    @Override
    public int outputs() {
      return base.outputs();
    }

    @Override
    public boolean sparse() {
      return base.sparse();
    }

    @Override
    public boolean randomAccess() {
      return base.randomAccess();
    }

    @Override
    public <S extends Serializable> S run(Pass<S> pass, int threads) {
      Tallied<S> both = base.run(new TallyPass<>(pass, hashing, weightless.length), threads);
      Vectors.axpy(1, both.weightless, weightless);
      return both.sum;
    }

    /** The groups are the buckets, so no two threads write to one entry. */
    @Override
    public void gather(Grouping rows, int threads, Consumer<Tile> action) {
      base.gather(rows, threads, action.andThen(tile -> tally(tile, hashing, weightless)));
    }
  }

  @SuppressWarnings("ArrayRecordComponent") // never compared or printed
  private record Tallied<S extends Serializable>(S sum, double[] weightless)
      implements Serializable {}

  private record TallyPass<S extends Serializable>(Pass<S> pass, StoredHashing hashing, int buckets)
      implements Pass<Tallied<S>> {
    @Override
    public Tallied<S> start() {
      return new Tallied<>(pass.start(), new double[buckets]);
    }

    /** The tally comes first, because the pass gives weight 0 to the rows that it keeps exactly. */
    @Override
    public void add(Tile tile, Tallied<S> both) {
      tally(tile, hashing, both.weightless);
      pass.add(tile, both.sum);
    }

    @Override
    public Tallied<S> merge(Tallied<S> first, Tallied<S> second) {
      Vectors.axpy(1, second.weightless, first.weightless);
      return new Tallied<>(pass.merge(first.sum, second.sum), first.weightless);
    }

    @Override
    public long grain() {
      return pass.grain();
    }

    @Override
    public int tileRows(int entriesPerRow, boolean copied) {
      return pass.tileRows(entriesPerRow, copied);
    }
  }
}
