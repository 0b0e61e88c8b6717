package io.github.hessketch.linalg.internal.kernel;

import static io.github.hessketch.linalg.internal.kernel.VectorKernels.LANES;

/**
 * The layout of the panels on the Vector API, and their order of work. A panel is cut into narrow
 * strips, each stored row after row. Strips end at the last column, so the ragged one is the first,
 * of which a triangle needs least.
 */
abstract class StripPanel implements RowPanel {
  /** The rows of a block of the product, whose sums stay in registers. */
  static final int HEIGHT = LANES == 8 ? 8 : 4;

  /**
   * Its width in vectors. A block of 4 x 3 would just fit 16 registers, but HotSpot loads two
   * factors at a time and so keeps one sum in memory, which halves the speed.
   */
  static final int VECTORS = VectorKernels.REGISTERS == 32 ? 3 : 2;

  /** The bytes of strips that stay in the second-level cache while c's rows go by. */
  private static final int CACHED_BYTES = LANES == 8 ? 1 << 19 : 1 << 18;

  final int padding;
  final int stripLength;
  private final int columns;
  private final int width;
  private final int strip;
  private final int span;

  /** Takes the width of a block, and the size of an entry. */
  StripPanel(int capacity, int columns, int width, int bytes) {
    this.columns = columns;
    this.width = width;
    strip = strip(width);
    padding = Math.floorMod(-columns, strip);
    stripLength = (capacity | 1) * strip; // an odd count spreads a row over the cache's sets
    span = Math.max(1, CACHED_BYTES / bytes / stripLength) * strip;
  }

  /** The narrowest strip with whole blocks both ways, so that a block's operands are contiguous. */
  static int strip(int width) {
    return width % HEIGHT == 0 ? width : 2 * width;
  }

  /** Returns the length of the array that holds all strips. */
  final int entries() {
    return Math.multiplyExact((padding + columns) / strip, stripLength);
  }

  final int position(int column) {
    return (padding + column) / strip * stripLength + (padding + column) % strip;
  }

  /** Writes one block of the product, from these positions in the two panels, row after row. */
  abstract void multiplyBlock(StripPanel factors, int left, int right, int depth, double[] block);

  @Override
  public final void addProduct(
      RowPanel left, int depth, double[][] c, int from, int to, int first, boolean upper) {
    StripPanel factors = (StripPanel) left;
    double[] block = new double[HEIGHT * width];
    int top = from - (factors.padding + from) % HEIGHT;
    for (int begin = blockStart(first); begin < columns; begin += span) {
      int end = Math.min(columns, begin + span);
      for (int i = top; i < (upper ? Math.min(to, end) : to); i += HEIGHT) {
        int position = factors.position(i);
        for (int j = upper ? Math.max(begin, blockStart(i)) : begin; j < end; j += width) {
          multiplyBlock(factors, position, position(j), depth, block);
          for (int k = Math.max(i, from); k < Math.min(i + HEIGHT, to); k++) {
            add(block, (k - i) * width, c[k], j, upper ? Math.max(first, k) : first);
          }
        }
      }
    }
  }

  private int blockStart(int column) {
    return column - Math.floorMod(padding + column, width);
  }

  /** Adds a block's row to c's row from column j, but to no column before {@code first}. */
  private void add(double[] block, int offset, double[] row, int j, int first) {
    if (j < first) {
      for (int k = first - j; k < width; k++) {
        row[j + k] += block[offset + k];
      }
    } else {
      addWhole(block, offset, row, j);
    }
  }

  /** Adds all of a block's row. Each kind of panel has a loop of constant length for that. */
  abstract void addWhole(double[] block, int offset, double[] row, int j);
}
