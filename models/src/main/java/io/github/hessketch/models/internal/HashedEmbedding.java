package io.github.hessketch.models.internal;

import io.github.hessketch.linalg.internal.Grouping;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.Tile;
import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/** A sum of sketches with one nonzero in each column: CountSketch, SJLT or a learned sketch. */
public record HashedEmbedding(int rows, List<Hashing> layers, double stretch) implements Embedding {
  /** A sketch with more entries than this does not stay in a core's cache. */
  private static final long CACHED_ENTRIES = 1 << 18;

  /** Stacks {@code nonzeros} CountSketches, or one for each row if the rows are fewer. */
  public static HashedEmbedding random(int rows, int nonzeros, long key) {
    int count = Math.min(nonzeros, rows);
    List<Hashing> layers = new ArrayList<>();
    for (long layer = 0; layer < count; layer++) {
      int first = (int) (rows * layer / count);
      int end = (int) (rows * (layer + 1) / count);
      layers.add(
          new RandomHashing(
              first, end - first, 1 / Math.sqrt(count), RandomHashing.mix(key, layer)));
    }
    return new HashedEmbedding(rows, layers, RANDOM_STRETCH);
  }

  @Override
  public int workPerEntry() {
    return layers.size();
  }

  @Override
  public DMatrixRMaj apply(RowSource source, int threads) {
    Scatter pass = new Scatter(rows, source, layers);
    if (!source.randomAccess() || (long) rows * source.columns() <= CACHED_ENTRIES) {
      return source.run(pass, threads);
    }
    // Reading A bucket by bucket writes each row of a large sketch once, and needs no partial sums.
    DMatrixRMaj sum = pass.start();
    for (Hashing layer : layers) {
      Grouping byBucket = Grouping.of((int) source.rows(), rows, layer::bucket);
      source.gather(byBucket, threads, tile -> pass.addLayer(tile, layer, sum));
    }
    return sum;
  }

  private static final class Scatter extends SketchPass {
    private static final long serialVersionUID = 1L;

    private final Hashing[] layers;

    Scatter(int rows, RowSource source, List<Hashing> layers) {
      super(rows, source);
      this.layers = layers.toArray(new Hashing[0]);
    }

    @Override
    public void add(Tile tile, DMatrixRMaj sum) {
      for (Hashing layer : layers) {
        addLayer(tile, layer, sum);
      }
    }

    /** Neighbours that share a bucket are added in one call. */
    void addLayer(Tile tile, Hashing layer, DMatrixRMaj sum) {
      double[] factors = tile.scratch(Tile.Slot.PASS, tile.count());
      int from = 0;
      int bucket = layer.bucket(tile.row(0));
      for (int i = 0; i < tile.count(); i++) {
        factors[i] = layer.value(tile.row(i)) * tile.root(i);
        int next = i + 1 < tile.count() ? layer.bucket(tile.row(i + 1)) : -1;
        if (next != bucket) {
          addToBucket(tile, from, i + 1, factors, sum, bucket);
          from = i + 1;
          bucket = next;
        }
      }
    }
  }
}
