package io.github.hessketch.linalg.internal;

import io.github.hessketch.linalg.internal.kernel.Kernels;
import io.github.hessketch.linalg.internal.support.Grouping;
import io.github.hessketch.linalg.internal.support.Threads;
import java.io.Serializable;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * Runs passes in this JVM. The rows are cut into parts by their size alone and the parts' sums are
 * merged in order, so the result has the same bits on any number of threads.
 */
public final class LocalSource implements RowSource {
  private static final int MOST_PARTS = 32;
  private static final int GATHERED_TILE_ROWS = 256;

  private final Storage storage;
  private final double[] targets;
  private final int outputs;
  private final double @Nullable [] weights;
  private final double @Nullable [] offsets;
  private final long @Nullable [] ids;

  /** Wraps rows without targets. */
  public LocalSource(Storage storage) {
    this(storage, new double[0], 0, null, null, null);
  }

  private LocalSource(
      Storage storage,
      double[] targets,
      int outputs,
      double @Nullable [] weights,
      double @Nullable [] offsets,
      long @Nullable [] ids) {
    this.storage = storage;
    this.targets = targets;
    this.outputs = outputs;
    this.weights = weights;
    this.offsets = offsets;
    this.ids = ids;
  }

  /** Wraps a matrix without copying it. */
  public static LocalSource of(DMatrixRMaj matrix) {
    return new LocalSource(
        DenseStorage.blocks(matrix.numRows, matrix.numCols, new double[][] {matrix.data}, 31));
  }

  /** Attaches n x {@code outputs} targets in row-major order. */
  public LocalSource withTargets(double[] targets, int outputs) {
    return new LocalSource(storage, targets, outputs, weights, offsets, ids);
  }

  /** Attaches a weight to each row. */
  public LocalSource withWeights(double[] weights) {
    return new LocalSource(storage, targets, outputs, weights, offsets, ids);
  }

  /** Attaches to each row a number that is added to its predictions. */
  public LocalSource withOffsets(double[] offsets) {
    return new LocalSource(storage, targets, outputs, weights, offsets, ids);
  }

  /** Copies the columns if that leaves most of the heap free. */
  @Override
  public RowSource select(int[] columns, int threads) {
    Storage copy = ColumnCopy.of(storage, columns, threads);
    return copy == null
        ? RowSource.super.select(columns, threads)
        : new LocalSource(copy, targets, outputs, weights, offsets, ids);
  }

  /** Gives each row its index in a larger matrix, of which these rows are a part. */
  public LocalSource withRowIndices(long[] ids) {
    return new LocalSource(storage, targets, outputs, weights, offsets, ids);
  }

  @Override
  public long rows() {
    return storage.rows();
  }

  @Override
  public int columns() {
    return storage.columns();
  }

  @Override
  public long nonzeros() {
    return storage.nonzeros();
  }

  @Override
  public int outputs() {
    return outputs;
  }

  @Override
  public boolean sparse() {
    return storage instanceof SparseStorage;
  }

  @Override
  public boolean randomAccess() {
    return storage.randomAccess() && ids == null;
  }

  @Override
  public double computingTime() {
    return storage instanceof DenseStorage dense ? dense.computingTime() : 0;
  }

  @Override
  public <S extends Serializable> S run(Pass<S> pass, int threads) {
    long entries = pass.readsRows() ? nonzeros() + rows() : rows();
    Kernels.adviseOn(sparse() ? 0 : nonzeros());
    int parts = parts(entries / pass.stride(), pass.grain());
    if (parts == 1) {
      S sum = pass.start();
      addTo(pass, sum);
      return sum;
    }
    OrderedSum<S> total = new OrderedSum<>(pass);
    // A tile's scratch arrays can take megabytes, so a finished part hands its tile to the next.
    Queue<Tile> idle = new ConcurrentLinkedQueue<>();
    Threads.forEach(
        parts,
        threads,
        part -> {
          S sum = pass.start();
          Tile tile = idle.poll();
          tile = tile == null ? newTile(tileRows(pass), true) : tile;
          addRange(pass, sum, tile, boundary(part, parts), boundary(part + 1, parts));
          idle.add(tile);
          pass.finish(sum);
          total.add(part, sum);
        });
    return total.result();
  }

  /** Adds all rows to a sum, on this thread. */
  public <S extends Serializable> void addTo(Pass<S> pass, S sum) {
    addRange(pass, sum, newTile(tileRows(pass), true), 0, storage.rows());
  }

  /** Visits all rows in order, on this thread. */
  public void forEachTile(Consumer<Tile> action) {
    visit(newTile(64, true), 0, storage.rows(), 1, true, null, always(action));
  }

  /** Visits all rows, in runs that the threads share among them. */
  void forEachTile(int threads, Consumer<Tile> action) {
    int parts = parts(nonzeros() + rows(), 1 << 17);
    Threads.forEach(
        parts,
        threads,
        part ->
            visit(
                newTile(64, true),
                boundary(part, parts),
                boundary(part + 1, parts),
                1,
                true,
                null,
                always(action)));
  }

  @Override
  public void gather(Grouping rows, int threads, Consumer<Tile> action) {
    long groups = rows.starts.length - 1L;
    int parts = parts(nonzeros() + rows(), 1 << 17);
    Threads.forEach(
        parts,
        threads,
        part -> {
          int from = rows.starts[(int) (groups * part / parts)];
          int to = rows.starts[(int) (groups * (part + 1) / parts)];
          visit(
              newTile(GATHERED_TILE_ROWS, false), from, to, 1, true, rows.members, always(action));
        });
  }

  /** A power of two, so that common thread counts get equal shares. */
  private static int parts(long entries, long grain) {
    return Integer.highestOneBit((int) Math.max(1, Math.min(MOST_PARTS, entries / grain)));
  }

  private int boundary(int part, int parts) {
    return (int) (rows() * part / parts);
  }

  private int tileRows(Pass<?> pass) {
    int entriesPerRow = (int) Math.max(1, nonzeros() / Math.max(1, rows()));
    return pass.tileRows(entriesPerRow, !storage.randomAccess());
  }

  private Tile newTile(int tileRows, boolean consecutive) {
    return new Tile(Math.min(tileRows, storage.rows()), outputs, consecutive);
  }

  private <S extends Serializable> void addRange(
      Pass<S> pass, S sum, Tile empty, int from, int to) {
    visit(
        empty,
        from,
        to,
        pass.stride(),
        pass.readsRows(),
        null,
        tile -> {
          pass.add(tile, sum);
          return !pass.settled(sum);
        });
  }

  private static Predicate<Tile> always(Consumer<Tile> action) {
    return tile -> {
      action.accept(tile);
      return true;
    };
  }

  /** Goes on while the action returns true. */
  private void visit(
      Tile tile,
      int from,
      int to,
      int stride,
      boolean readsRows,
      int @Nullable [] order,
      Predicate<Tile> action) {
    int tileRows = tile.stored.length;
    for (long next = from; next < to; next += (long) tileRows * stride) {
      Threads.checkInterrupt();
      int first = (int) next;
      int count = Math.min(tileRows, to - first);
      for (int i = 0; i < count; i++) {
        tile.stored[i] = order == null ? first + i : order[first + i];
      }
      tile.reset(count, ids);
      if (readsRows) {
        tile.load(storage);
      }
      loadTargetsAndWeights(tile);
      if (!action.test(tile)) {
        return;
      }
    }
  }

  private void loadTargetsAndWeights(Tile tile) {
    for (int c = 0; c < outputs; c++) {
      copyColumn(targets, outputs, c, tile, tile.targets(c));
    }
    if (weights != null) {
      copyColumn(weights, 1, 0, tile, tile.weights());
    }
    if (offsets != null) {
      copyColumn(offsets, 1, 0, tile, tile.offsets());
    }
  }

  private static void copyColumn(double[] table, int width, int column, Tile tile, double[] into) {
    if (width == 1 && tile.consecutive) {
      System.arraycopy(table, tile.stored[0], into, 0, tile.count());
      return;
    }
    for (int i = 0; i < tile.count(); i++) {
      into[i] = table[tile.stored[i] * width + column];
    }
  }
}
