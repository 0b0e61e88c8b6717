package io.github.hessketch.linalg.internal.pass;

import io.github.hessketch.linalg.internal.DenseRows;
import io.github.hessketch.linalg.internal.Pass;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.SparseRows;
import io.github.hessketch.linalg.internal.Tile;
import io.github.hessketch.linalg.internal.TileRows;
import io.github.hessketch.linalg.internal.kernel.Kernels;
import io.github.hessketch.linalg.internal.kernel.RowPanel;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.linalg.internal.support.Memory;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** Sums [A B]'W[A B], where B holds the targets. Its corner B'WB is not meaningful. */
public final class GramPass implements Pass<GramPass.UpperSum> {
  /** At least this many rows are summed in registers before they are added to the result. */
  public static final int TILE_ROWS = 256;

  private static final long serialVersionUID = 1L;

  /** The side of the squares that are mirrored at a time, so that both stay in the cache. */
  private static final int SQUARE = 32;

  /** Up to this order most of a panel's strip is padding, and products of columns are faster. */
  private static final int NARROW = 16;

  /** Floats lose products below 1e-38. Even 1e10 of those are nothing beside this diagonal. */
  private static final double LEAST_SINGLE = 1e-20;

  private static final Kernels KERNELS = Kernels.get();

  /** More rows mean fewer visits to the result. Processors with AVX-512 have the caches for it. */
  private static final int PANEL_ROWS = KERNELS.lanes() == 8 ? 2 * TILE_ROWS : TILE_ROWS;

  /** The upper triangle so far, as full rows. */
  static final class UpperSum implements Serializable {
    private static final long serialVersionUID = 1L;

    private final double[][] rows;
    private transient @Nullable RowPanel panel;

    /** The panel's rows that are not yet in the sum. */
    private transient int waiting;

    private transient int capacity;

    private UpperSum(int order) {
      rows = new double[order][];
      for (int i = 0; i < order; i++) {
        rows[i] = new double[order];
      }
    }

    private double[][] flushed() {
      if (panel != null && waiting > 0) {
        panel.addProduct(panel, waiting, rows, 0, rows.length, 0, true);
        waiting = 0;
      }
      return rows;
    }

    private void writeObject(ObjectOutputStream out) throws IOException {
      flushed();
      out.defaultWriteObject();
    }
  }

  private final int columns;
  private final int order;
  private final long height;
  private final long nonzeros;
  private final boolean scattered;
  private final int stride;
  private final boolean single;

  private GramPass(RowSource source, int stride, boolean single) {
    this.single = single;
    columns = source.columns();
    order = columns + source.outputs();
    height = source.rows();
    nonzeros = source.nonzeros() / stride;
    scattered = scatters(source);
    this.stride = stride;
  }

  /** Returns whether the products are scattered. Beyond a sixth filled, a panel is faster. */
  public static boolean scatters(RowSource source) {
    return source.sparse() && 6.0 * source.nonzeros() < (double) source.rows() * source.columns();
  }

  /** Returns the symmetric matrix of order d + k. Only a zero column has 0 on the diagonal. */
  public static DMatrixRMaj of(RowSource source, int threads) {
    DMatrixRMaj gram = sampled(source, 1, threads);
    Underflow.mark(gram, source, threads);
    return gram;
  }

  /**
   * Returns it from products in single precision, in about half the time. An entry is then good to
   * about 1e-7 of the root of its two diagonal entries. Returns null if some column is too large or
   * too small for that, or not finite.
   */
  public static @Nullable DMatrixRMaj inSinglePrecision(RowSource source, int threads) {
    DMatrixRMaj gram = sum(source, new GramPass(source, 1, true), threads);
    Underflow.mark(gram, source, threads);
    for (int j = 0; j < source.columns(); j++) {
      if (gram.get(j, j) > 0 && gram.get(j, j) < LEAST_SINGLE) {
        return null;
      }
    }
    return Vectors.finite(gram.data) ? gram : null;
  }

  /** Returns it in double precision, for every {@code stride}-th tile alone. */
  public static DMatrixRMaj sampled(RowSource source, int stride, int threads) {
    return sum(source, new GramPass(source, stride, false), threads);
  }

  private static DMatrixRMaj sum(RowSource source, GramPass pass, int threads) {
    int order = pass.order;
    DMatrixRMaj gram = Memory.matrix(order, order, "the Gram matrix");
    double[][] upper = source.run(pass, threads).flushed();
    for (int top = 0; top < order; top += SQUARE) {
      int bottom = Math.min(order, top + SQUARE);
      for (int i = top; i < bottom; i++) {
        System.arraycopy(upper[i], i, gram.data, i * order + i, order - i);
      }
      for (int j = top + 1; j < order; j++) {
        for (int i = top, end = Math.min(bottom, j); i < end; i++) {
          gram.data[j * order + i] = upper[i][j];
        }
      }
    }
    return gram;
  }

  @Override
  public UpperSum start() {
    return new UpperSum(order);
  }

  /** Each part clears and merges a whole sum, so a short matrix makes do with two. */
  @Override
  public long grain() {
    long entries = (long) order * order;
    long least = Math.max(1 << 15, entries / 2);
    return Math.max(least, Math.min(Math.max(1 << 19, 8 * entries), nonzeros / 2));
  }

  /** A tile stays in the cache between a map that weighs its rows and the panel. */
  @Override
  public int tileRows(int entriesPerRow, boolean copied) {
    return Math.max(16, Math.min(TILE_ROWS, (1 << 14) / entriesPerRow & ~3));
  }

  @Override
  public int stride() {
    return stride;
  }

  @Override
  public void add(Tile tile, UpperSum sum) {
    if (scattered && tile.rows().stored() instanceof SparseRows rows) {
      scatter(tile, rows, sum.rows);
      return;
    }
    if (order <= NARROW && tile.rows().stored() instanceof DenseRows rows) {
      multiplyColumns(tile, rows, sum.rows);
      return;
    }
    if (sum.panel == null) {
      sum.capacity = (int) Math.min(single ? 2 * TILE_ROWS : PANEL_ROWS, height);
      sum.panel =
          single ? KERNELS.singlePanel(sum.capacity, order) : KERNELS.panel(sum.capacity, order);
    }
    RowPanel panel = sum.panel;
    for (int i = 0; i < tile.count(); i++) {
      if (!tile.negligible(i)) {
        put(tile, i, panel, sum.waiting++);
        if (sum.waiting == sum.capacity) {
          sum.flushed();
        }
      }
    }
  }

  private void multiplyColumns(Tile tile, DenseRows rows, double[][] upper) {
    int count = tile.count();
    int ones = columns - rows.columns;
    double[] transposed = tile.scratch(Tile.Slot.PASS, order * count);
    for (int i = 0; i < count; i++) {
      double root = tile.root(i);
      double[] row = rows.arrays[i];
      transposed[i] = root; // the column of ones, if there is one
      for (int p = rows.offsets[i], end = p + rows.columns, at = ones * count + i; p < end; p++) {
        transposed[at] = root * row[p];
        at += count;
      }
      for (int j = columns; j < order; j++) {
        transposed[j * count + i] = root * tile.targets(j - columns)[i];
      }
    }
    for (int i = 0; i < columns; i++) {
      for (int j = i; j < order; j++) {
        upper[i][j] += KERNELS.dot(transposed, i * count, transposed, j * count, count);
      }
    }
  }

  private void put(Tile tile, int i, RowPanel panel, int slot) {
    TileRows rows = tile.rows().stored();
    int ones = columns - rows.columns;
    double root = tile.root(i);
    if (ones > 0) {
      panel.set(slot, 0, root);
    }
    if (rows instanceof DenseRows) {
      panel.put(slot, ones, root, rows.values(i), rows.start(i), rows.columns);
    } else {
      double[] row = tile.scratch(Tile.Slot.PASS_SECOND, rows.columns);
      rows.copyRow(i, 1, row, 0);
      panel.put(slot, ones, root, row, 0, rows.columns);
    }
    for (int j = columns; j < order; j++) {
      panel.set(slot, j, root * tile.targets(j - columns)[i]);
    }
  }

  private void scatter(Tile tile, SparseRows rows, double[][] upper) {
    int ones = columns - rows.columns;
    if (ones > 0) {
      double[] weights = tile.weights();
      tile.rows().combine(0, tile.count(), weights, upper[0], 0);
      for (int j = columns; j < order; j++) {
        upper[0][j] += KERNELS.dot(weights, 0, tile.targets(j - columns), 0, tile.count());
      }
    }
    for (int i = 0; i < tile.count(); i++) {
      if (!tile.negligible(i)) {
        scatterSquare(rows, i, tile.weight(i), ones, upper);
        for (int j = columns; j < order; j++) {
          double factor = tile.weight(i) * tile.targets(j - columns)[i];
          for (int p = rows.starts[i], end = rows.ends[i]; p < end; p++) {
            upper[ones + rows.indices[p]][j] += factor * rows.entries[p];
          }
        }
      }
    }
  }

  /** Takes two entries at a time, which halves the number of short loops. */
  private static void scatterSquare(
      SparseRows rows, int i, double weight, int ones, double[][] upper) {
    int[] indices = rows.indices;
    double[] entries = rows.entries;
    int end = rows.ends[i];
    for (int p = rows.starts[i]; p < end; p += 2) {
      double[] first = upper[ones + indices[p]];
      double firstFactor = weight * entries[p];
      first[ones + indices[p]] += firstFactor * entries[p];
      if (p + 1 < end) {
        double[] second = upper[ones + indices[p + 1]];
        double secondFactor = weight * entries[p + 1];
        for (int q = p + 1; q < end; q++) {
          int column = ones + indices[q];
          double entry = entries[q];
          first[column] += firstFactor * entry;
          second[column] += secondFactor * entry;
        }
      }
    }
  }

  @Override
  public void finish(UpperSum sum) {
    sum.flushed();
    sum.panel = null;
  }

  @Override
  public UpperSum merge(UpperSum first, UpperSum second) {
    first.flushed();
    second.flushed();
    for (int i = 0; i < order; i++) {
      KERNELS.axpy(1, second.rows[i], i, first.rows[i], i, order - i);
    }
    return first;
  }
}
