package io.github.hessketch.linalg.internal.pass;

import io.github.hessketch.linalg.internal.Pass;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.Tile;
import org.ejml.data.DMatrixRMaj;

/** Tells zero columns from ones so small that their squares vanish from a Gram matrix. */
final class Underflow implements Pass<boolean[]> {
  private static final long serialVersionUID = 1L;

  /** 1 for each column with 0 on the diagonal, else 0. */
  private final double[] suspects;

  private Underflow(double[] suspects) {
    this.suspects = suspects;
  }

  /**
   * Puts the least positive number on the diagonal in place of all its zeros, unless all their
   * columns are zero. It costs a pass only if there are any.
   */
  static void mark(DMatrixRMaj gram, RowSource source, int threads) {
    double[] suspects = new double[source.columns()];
    boolean any = false;
    for (int j = 0; j < suspects.length; j++) {
      suspects[j] = gram.unsafe_get(j, j) == 0 ? 1 : 0;
      any |= suspects[j] > 0;
    }
    if (any && source.run(new Underflow(suspects), threads)[0]) {
      for (int j = 0; j < suspects.length; j++) {
        gram.add(j, j, suspects[j] * Double.MIN_VALUE);
      }
    }
  }

  @Override
  public boolean[] start() {
    return new boolean[1];
  }

  @Override
  public void add(Tile tile, boolean[] found) {
    for (int i = 0; i < tile.count(); i++) {
      found[0] |= tile.weight(i) > 0 && tile.rows().absoluteProduct(i, suspects) != 0;
    }
  }

  @Override
  public boolean[] merge(boolean[] first, boolean[] second) {
    first[0] |= second[0];
    return first;
  }
}
