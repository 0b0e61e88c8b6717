package io.github.hessketch.models.internal;

import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.Tile;
import io.github.hessketch.linalg.internal.support.Grouping;
import io.github.hessketch.linalg.internal.support.SplitMix64;
import io.github.hessketch.models.internal.hashing.Hashing;
import io.github.hessketch.models.internal.hashing.RandomHashing;
import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/** A sum of sketches with one nonzero in each column: CountSketch, SJLT or a learned sketch. */
public record HashedEmbedding(int rows, List<Hashing> layers, double stretch, double scale)
    implements RowwiseEmbedding {
  /** The entries that stay in a core's own cache, and in the cache that cores share. */
  private static final long CORE_CACHE = 1 << 18;

  private static final long SHARED_CACHE = 1 << 21;

  /** Stacks {@code nonzeros} CountSketches, or one for each row if the rows are fewer. */
  public static HashedEmbedding random(int rows, int columns, int nonzeros, long key) {
    int count = Math.min(nonzeros, rows);
    List<Hashing> layers = new ArrayList<>();
    for (long layer = 0; layer < count; layer++) {
      int first = (int) (rows * layer / count);
      int end = (int) (rows * (layer + 1) / count);
      layers.add(
          new RandomHashing(first, end - first, 1 / Math.sqrt(count), SplitMix64.hash(key, layer)));
    }
    return new HashedEmbedding(rows, layers, RandomStretch.hashed(rows, columns), 1);
  }

  @Override
  public int workPerEntry() {
    return layers.size();
  }

  @Override
  public SketchPass pass(RowSource source, int threads) {
    return new Scatter(rows, source, layers);
  }

  @Override
  public DMatrixRMaj apply(RowSource source, int threads) {
    Scatter pass = new Scatter(rows, source, layers);
    // Reading in order is twice as fast while the sketch is cached, if threads can share the work.
    long cached = source.nonzeros() >= 2 * pass.grain() ? SHARED_CACHE : CORE_CACHE;
    if (!source.randomAccess() || (long) rows * source.columns() <= cached) {
      return source.run(pass, threads);
    }
    // Reading A bucket by bucket writes each row of a large sketch once, and needs no partial sums.
    DMatrixRMaj sum = pass.start();
    for (Hashing layer : layers) {
      Grouping byBucket = Grouping.of((int) source.rows(), rows, layer::bucket);
      source.gather(byBucket, threads, tile -> pass.addGrouped(tile, layer, sum));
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
    void column(long row, EntryVisitor visitor) {
      for (Hashing layer : layers) {
        visitor.visit(layer.bucket(row), layer.value(row));
      }
    }

    @Override
    public void add(Tile tile, DMatrixRMaj sum) {
      int count = tile.count();
      double[] factors = tile.scratch(Tile.Slot.PASS, count);
      int[] offsets = new int[count];
      for (Hashing layer : layers) {
        for (int i = 0; i < count; i++) {
          factors[i] = layer.value(tile.row(i)) * tile.root(i);
          offsets[i] = layer.bucket(tile.row(i)) * sum.numCols;
        }
        tile.rows().scatter(factors, sum.data, offsets);
        for (int c = 0; c < outputs; c++) {
          double[] targets = tile.targets(c);
          for (int i = 0; i < count; i++) {
            sum.data[offsets[i] + columns + c] += factors[i] * targets[i];
          }
        }
      }
    }

    /** One layer streams through long tiles, unless they are copies. Several share a cached one. */
    @Override
    public int tileRows(int entriesPerRow, boolean copied) {
      return layers.length == 1 && !copied ? 1024 : super.tileRows(entriesPerRow, copied);
    }

    /** Takes rows that are sorted by bucket, and adds those that share one in one call. */
    void addGrouped(Tile tile, Hashing layer, DMatrixRMaj sum) {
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
