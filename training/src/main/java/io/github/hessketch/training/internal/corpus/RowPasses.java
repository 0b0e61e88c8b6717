package io.github.hessketch.training.internal.corpus;

import io.github.hessketch.linalg.internal.Pass;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.Tile;
import io.github.hessketch.linalg.internal.TileRows;
import io.github.hessketch.linalg.internal.kernel.Kernels;
import io.github.hessketch.linalg.internal.support.Threads;
import io.github.hessketch.models.internal.RowLeverage;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.ejml.data.DMatrixRMaj;

/** Threaded passes with a result for each weighted row a_i, which is why threads never clash. */
final class RowPasses {
  private RowPasses() {}

  /**
   * Returns each row's image, or unless {@code whole} only its leverage; zero for those left out.
   */
  static RowImages images(RowSource source, BitSet leftOut, RowLeverage probes, boolean whole) {
    RowImages images = new RowImages((int) source.rows(), whole ? probes.width() : 0);
    forEachTile(
        source,
        tile -> {
          double[] coordinates = tile.scratch(Tile.Slot.PASS, tile.count());
          for (int k = 0; k < probes.width(); k++) {
            probes.project(tile, k, coordinates);
            for (int i = 0; i < tile.count(); i++) {
              int row = (int) tile.row(i);
              images.put(row, k, leftOut.get(row) ? 0 : coordinates[i]);
            }
          }
        });
    return images;
  }

  /** Adds to {@code sum[i]} the product of a_i with row {@code positions[i]} of {@code buckets}. */
  static void addBucketProducts(
      RowSource source, BitSet leftOut, DMatrixRMaj buckets, int[] positions, double[] sum) {
    forEachTile(
        source,
        tile -> {
          for (int i = 0; i < tile.count(); i++) {
            int row = (int) tile.row(i);
            if (!leftOut.get(row)) {
              sum[row] += tile.root(i) * dot(tile.rows(), i, buckets, positions[row]);
            }
          }
        });
  }

  private static double dot(TileRows rows, int i, DMatrixRMaj buckets, int bucket) {
    int d = buckets.numCols;
    double[] entries = rows.values(i);
    if (rows.end(i) - rows.start(i) == d) {
      return Kernels.get().dot(entries, rows.start(i), buckets.data, bucket * d, d);
    }
    double sum = 0;
    for (int p = rows.start(i); p < rows.end(i); p++) {
      sum += entries[p] * buckets.data[bucket * d + rows.column(i, p)];
    }
    return sum;
  }

  /** Makes row k of {@code into} the row {@code wanted[k]}. */
  static void copyRows(RowSource source, int[] wanted, DMatrixRMaj into) {
    int[] places = new int[(int) source.rows()];
    Arrays.fill(places, -1);
    for (int k = 0; k < wanted.length; k++) {
      places[wanted[k]] = k;
    }
    forEachTile(
        source,
        tile -> {
          for (int i = 0; i < tile.count(); i++) {
            int place = places[(int) tile.row(i)];
            if (place >= 0) {
              tile.rows().copyRow(i, tile.root(i), into.data, place * into.numCols);
            }
          }
        });
  }

  /** Hands over all rows, with their indices, in dense blocks that are worth a matrix product. */
  static void inBlocks(RowSource source, BiConsumer<int[], DMatrixRMaj> action) {
    Blocks pass = new Blocks(source.columns(), action);
    pass.flush(source.run(pass, Threads.available()));
  }

  /** The rows that one thread has gathered. It never leaves this JVM. */
  private static final class Block implements Serializable {
    private static final long serialVersionUID = 1;

    /** Enough that a product repays packing its other factor, and is given to OpenBLAS. */
    static final int ROWS = 2048;

    final int[] indices = new int[ROWS];
    double[] entries = {};
    int count;
  }

  private record Blocks(int columns, BiConsumer<int[], DMatrixRMaj> action) implements Pass<Block> {
    @Override
    public Block start() {
      return new Block();
    }

    @Override
    public void add(Tile tile, Block block) {
      int needed = Math.min(Block.ROWS, block.count + tile.count()) * columns;
      if (block.entries.length < needed) {
        block.entries = Arrays.copyOf(block.entries, Math.min(Block.ROWS * columns, 4 * needed));
      }
      for (int i = 0; i < tile.count(); i++) {
        tile.rows().copyRow(i, tile.root(i), block.entries, block.count * columns);
        block.indices[block.count++] = (int) tile.row(i);
        if (block.count == Block.ROWS) {
          flush(block);
        }
      }
    }

    @Override
    public Block merge(Block first, Block second) {
      flush(second);
      return first;
    }

    void flush(Block block) {
      if (block.count > 0) {
        action.accept(
            Arrays.copyOf(block.indices, block.count),
            DMatrixRMaj.wrap(block.count, columns, block.entries));
        Arrays.fill(block.entries, 0);
        block.count = 0;
      }
    }
  }

  private static void forEachTile(RowSource source, Consumer<Tile> action) {
    source.run(new Visit(action), Threads.available());
  }

  /** A pass without a sum. It never leaves this JVM, so its action need not be serializable. */
  private record Visit(Consumer<Tile> action) implements Pass<Boolean> {
    @Override
    public Boolean start() {
      return true;
    }

    @Override
    public void add(Tile tile, Boolean unused) {
      action.accept(tile);
    }

    @Override
    public Boolean merge(Boolean first, Boolean second) {
      return first;
    }
  }
}
