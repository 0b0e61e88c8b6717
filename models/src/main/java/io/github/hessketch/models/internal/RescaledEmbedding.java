package io.github.hessketch.models.internal;

import io.github.hessketch.linalg.internal.Pass;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.Tile;
import io.github.hessketch.linalg.internal.support.Grouping;
import io.github.hessketch.models.internal.hashing.BucketScaling;
import io.github.hessketch.models.internal.hashing.BucketScaling.Tally;
import io.github.hessketch.models.internal.hashing.StoredHashing;
import java.io.Serializable;
import java.util.function.Consumer;
import org.ejml.data.DMatrixRMaj;

/**
 * A learned sketch whose buckets make up for rows that are missing or have weight 0, as those of a
 * held-out fold do. The pass that sums the sketch also tallies the rows that each bucket has.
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
    Tally found = new Tally(scaling.buckets());
    DMatrixRMaj sketch =
        plain.apply(new Watched(source, scaling.atHand(), scaling.buckets(), found), threads);
    double[] factors = scaling.factors(found);
    for (int bucket = 0; bucket < factors.length; bucket++) {
      for (int j = 0; factors[bucket] != 1 && j < sketch.numCols; j++) {
        sketch.data[bucket * sketch.numCols + j] *= factors[bucket];
      }
    }
    return sketch;
  }

  /** Rows that are tallied as they are read. */
  private record Watched(RowSource base, StoredHashing hashing, int buckets, Tally found)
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
      Tallied<S> both = base.run(new TallyPass<>(pass, hashing, buckets), threads);
      found.merge(both.found);
      return both.sum;
    }

    /** The groups are the buckets, so no two threads write to one entry. */
    @Override
    public void gather(Grouping rows, int threads, Consumer<Tile> action) {
      base.gather(rows, threads, action.andThen(tile -> found.add(tile, hashing)));
    }
  }

  private record Tallied<S extends Serializable>(S sum, Tally found) implements Serializable {}

  private record TallyPass<S extends Serializable>(Pass<S> pass, StoredHashing hashing, int buckets)
      implements Pass<Tallied<S>> {
    @Override
    public Tallied<S> start() {
      return new Tallied<>(pass.start(), new Tally(buckets));
    }

    /** The tally comes first, because the pass gives weight 0 to the rows that it keeps exactly. */
    @Override
    public void add(Tile tile, Tallied<S> both) {
      both.found.add(tile, hashing);
      pass.add(tile, both.sum);
    }

    @Override
    public Tallied<S> merge(Tallied<S> first, Tallied<S> second) {

      return new Tallied<>(pass.merge(first.sum, second.sum), first.found.merge(second.found));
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
