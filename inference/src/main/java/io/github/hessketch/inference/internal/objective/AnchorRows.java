package io.github.hessketch.inference.internal.objective;

import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.Tile;
import org.jspecify.annotations.Nullable;

/**
 * Each row's product and curvature at an anchor, kept from the first gradient pass that needs them.
 * That spares the later ones a product with A and half their exponentials, and changes no bit.
 */
final class AnchorRows {
  /** With this many entries in a row, the two arrays take at most a quarter of A's memory. */
  private static final int FEWEST_ENTRIES = 8;

  private final double[] products;
  private final double[] curvatures;
  private @Nullable RowCurvatures held;

  private AnchorRows(int rows) {
    products = new double[rows];
    curvatures = new double[rows];
  }

  /** Returns null unless the rows are on this heap, and long enough. */
  static @Nullable AnchorRows of(RowSource rows) {
    return rows.randomAccess() && rows.nonzeros() >= FEWEST_ENTRIES * rows.rows()
        ? new AnchorRows((int) rows.rows())
        : null;
  }

  /** Returns whether a whole pass has written this anchor's rows. */
  @SuppressWarnings("ReferenceEquality") // an anchor is one object for as long as it is in use
  boolean holds(RowCurvatures anchor) {
    return held == anchor;
  }

  void hold(@Nullable RowCurvatures anchor) {
    held = anchor;
  }

  /** Takes a tile of consecutive rows, as does {@link #read}. */
  void write(Tile tile, double[] tileProducts, double[] tileCurvatures) {
    System.arraycopy(tileProducts, 0, products, (int) tile.row(0), tile.count());
    System.arraycopy(tileCurvatures, 0, curvatures, (int) tile.row(0), tile.count());
  }

  void read(Tile tile, double[] tileProducts, double[] tileCurvatures) {
    System.arraycopy(products, (int) tile.row(0), tileProducts, 0, tile.count());
    System.arraycopy(curvatures, (int) tile.row(0), tileCurvatures, 0, tile.count());
  }
}
