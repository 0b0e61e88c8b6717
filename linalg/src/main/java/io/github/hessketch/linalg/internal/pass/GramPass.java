package io.github.hessketch.linalg.internal.pass;

import io.github.hessketch.linalg.internal.Pass;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.SparseRows;
import io.github.hessketch.linalg.internal.Tile;
import io.github.hessketch.linalg.internal.TileRows;
import io.github.hessketch.linalg.internal.kernel.Kernels;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.linalg.internal.support.Memory;
import org.ejml.data.DMatrixRMaj;

/** Sums [A B]'W[A B], where B holds the targets. Its corner B'WB is not meaningful. */
public record GramPass(int columns, int outputs, boolean sparse, int stride)
    implements Pass<double[]> {
  /** Rows that are summed in registers before they are added to the result. */
  public static final int TILE_ROWS = 128;

  private static final Kernels KERNELS = Kernels.get();

  /** Returns the symmetric matrix of order d + k. */
  public static DMatrixRMaj of(RowSource source, int threads) {
    return sampled(source, 1, threads);
  }

  /** Returns it for every {@code stride}-th tile alone. */
  public static DMatrixRMaj sampled(RowSource source, int stride, int threads) {
    int order = source.columns() + source.outputs();
    DMatrixRMaj gram = Memory.matrix(order, order, "the Gram matrix");
    // Beyond a fifth filled, packing rows for the dense kernel beats scattering their products.
    boolean sparse = source.sparse() && source.nonzeros() < 0.2 * source.rows() * source.columns();
    double[] upper =
        source.run(new GramPass(source.columns(), source.outputs(), sparse, stride), threads);
    int side = Kernels.padded(order);
    for (int i = 0; i < order; i++) {
      for (int j = i; j < order; j++) {
        gram.data[i * order + j] = gram.data[j * order + i] = upper[i * side + j];
      }
    }
    return gram;
  }

  private int side() {
    return Kernels.padded(columns + outputs);
  }

  @Override
  public double[] start() {
    return new double[side() * side()];
  }

  @Override
  public long grain() {
    return Math.max(1 << 15, 4L * side() * side());
  }

  @Override
  public int tileRows(int entriesPerRow, boolean copied) {
    return TILE_ROWS;
  }

  @Override
  public void add(Tile tile, double[] sum) {
    if (sparse && tile.rows().stored() instanceof SparseRows rows) {
      scatter(tile, rows, sum);
    } else {
      KERNELS.gram(pack(tile), tile.count(), columns + outputs, sum);
    }
  }

  private double[] pack(Tile tile) {
    int count = tile.count();
    double[] packed = tile.scratch(Tile.Slot.PASS, count * side());
    TileRows rows = tile.rows();
    for (int i = 0; i < count; i++) {
      double root = tile.root(i);
      double[] row = tile.scratch(Tile.Slot.PASS_SECOND, columns);
      rows.copyRow(i, root, row, 0);
      for (int j = 0; j < columns; j += Kernels.PANEL) {
        int length = Math.min(Kernels.PANEL, columns - j);
        System.arraycopy(row, j, packed, j * count + i * Kernels.PANEL, length);
      }
      for (int c = 0; c < outputs; c++) {
        int lane = (columns + c) % Kernels.PANEL;
        packed[(columns + c - lane) * count + i * Kernels.PANEL + lane] = root * tile.targets(c)[i];
      }
    }
    return packed;
  }

  private void scatter(Tile tile, SparseRows rows, double[] sum) {
    int side = side();
    int[] indices = rows.indices;
    double[] entries = rows.entries;
    int ones = columns - rows.columns;
    if (ones > 0) {
      double[] weights = tile.weights();
      tile.rows().combine(0, tile.count(), weights, sum, 0);
      for (int c = 0; c < outputs; c++) {
        sum[columns + c] += KERNELS.dot(weights, 0, tile.targets(c), 0, tile.count());
      }
    }
    for (int i = 0; i < tile.count(); i++) {
      int end = rows.ends[i];
      for (int p = rows.starts[i]; p < end; p++) {
        double factor = tile.weight(i) * entries[p];
        int offset = (ones + indices[p]) * side + ones;
        for (int q = p; q < end; q++) {
          sum[offset + indices[q]] += factor * entries[q];
        }
        for (int c = 0; c < outputs; c++) {
          sum[offset + rows.columns + c] += factor * tile.targets(c)[i];
        }
      }
    }
  }

  @Override
  public double[] merge(double[] first, double[] second) {
    Vectors.axpy(1, second, first);
    return first;
  }
}
