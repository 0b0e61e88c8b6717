package io.github.hessketch.linalg.internal;

import io.github.hessketch.linalg.internal.kernel.Kernels;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A few rows with their targets and weights. One thread owns a tile and refills it as it goes. */
public final class Tile {
  /** Names a scratch array, so that its users do not overwrite each other. */
  public enum Slot {
    STORAGE,
    VIEW,
    PASS,
    PASS_SECOND,
    PASS_THIRD
  }

  private static final int SLOTS = Slot.values().length;
  private static final double[] EMPTY = {};

  /** Where each row is in its storage. */
  final int[] stored;

  /** Whether the rows follow each other there. */
  final boolean consecutive;

  private final double[][] targets;
  private final double[][] scratch = new double[SLOTS][];
  private double[] weights = EMPTY;
  private boolean weighted;
  private double[] offsets = EMPTY;
  private long @Nullable [] ids;
  private int count;
  private @Nullable TileRows rows;
  private @Nullable TileRows own;
  private @Nullable TileRows narrowed;
  private @Nullable InterceptRows extended;

  Tile(int capacity, int outputs, boolean consecutive) {
    this.consecutive = consecutive;
    stored = new int[capacity];
    targets = new double[outputs][];
    for (int c = 0; c < outputs; c++) {
      targets[c] = new double[capacity];
    }
    Arrays.fill(scratch, EMPTY);
  }

  void reset(int count, long @Nullable [] ids) {
    this.count = count;
    this.ids = ids;
    weighted = false;
  }

  void load(Storage storage) {
    if (own == null) {
      own = storage.newRows(stored.length);
    }
    own.count = count;
    storage.load(this, own);
    rows = own;
  }

  /** Returns the number of rows. */
  public int count() {
    return count;
  }

  /** Returns the index, in the whole matrix, of the tile's i-th row. */
  public long row(int i) {
    return ids == null ? stored[i] : ids[stored[i]];
  }

  /** Returns the rows' entries. */
  public TileRows rows() {
    return Objects.requireNonNull(rows);
  }

  /** As {@link RowSource#select}. The columns are the same each time that the tile is refilled. */
  void keepColumns(int[] columns) {
    narrowed = ColumnCopy.ofTile(rows(), columns, stored.length, narrowed);
    rows = narrowed;
  }

  /** As {@link RowSource#withOnes}. The shifts are the same each time that the tile is refilled. */
  public void prependOnes(double[] shifts) {
    if (extended == null) {
      extended = new InterceptRows(this, rows(), shifts);
    }
    rows = extended.refreshed();
  }

  /** Returns 1 if a column of ones has been put before the rows, else 0. */
  public int ones() {
    return extended == null ? 0 : 1;
  }

  /** Returns the tile's own copy of one target of each row. */
  public double[] targets(int output) {
    return targets[output];
  }

  /** Returns the i-th row's weight. */
  public double weight(int i) {
    return weighted ? weights[i] : 1;
  }

  /** Returns the square root of the i-th row's weight, by which a Hessian's factor scales it. */
  public double root(int i) {
    return weighted ? Math.sqrt(weights[i]) : 1;
  }

  /**
   * Returns whether a sum may skip the i-th row: it has no weight, and no NaN to bring to light.
   */
  public boolean negligible(int i) {
    return weight(i) == 0 && Double.isFinite(rows().squaredNorm(i));
  }

  /**
   * As {@link TileRows#multiplyEach}, for a tile of which most rows have weight 0. Their products
   * may be left as they were.
   */
  public void multiplyWeighty(double[][] x, double[][] products) {
    if (!(rows() instanceof DenseRows dense)) {
      rows().multiplyEach(x, products);
      return;
    }
    for (int i = 0; i < count; i++) {
      for (int c = 0; c < x.length && weight(i) > 0; c++) {
        products[c][i] =
            Kernels.get().dot(dense.arrays[i], dense.offsets[i], x[c], 0, dense.columns);
      }
    }
  }

  /** Returns whether any weight may differ from 1. */
  public boolean weighted() {
    return weighted;
  }

  /** Returns the tile's own copy of the weights, for writing. */
  public double[] weights() {
    if (!weighted) {
      if (weights.length == 0) {
        weights = new double[stored.length];
      }
      Arrays.fill(weights, 0, count, 1);
      weighted = true;
    }
    return weights;
  }

  /** Returns what is added to the i-th row's predictions. */
  public double offset(int i) {
    return offsets.length == 0 ? 0 : offsets[i];
  }

  /** Returns whether any offset may differ from 0. */
  public boolean hasOffsets() {
    return offsets.length > 0;
  }

  double[] offsets() {
    if (offsets.length == 0) {
      offsets = new double[stored.length];
    }
    return offsets;
  }

  /** Returns an array of at least this length, which keeps its contents until it has to grow. */
  @SuppressWarnings("EnumOrdinal") // an EnumMap for each tile shows in the time of small solves
  public double[] scratch(Slot slot, int length) {
    if (scratch[slot.ordinal()].length < length) {
      scratch[slot.ordinal()] = new double[length];
    }
    return scratch[slot.ordinal()];
  }
}
