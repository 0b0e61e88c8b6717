package io.github.hessketch.inference;

import io.github.hessketch.linalg.internal.Pass;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.Tile;
import io.github.hessketch.linalg.internal.TileRows;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.Arrays;

/**
 * Finds the largest share of a row's own terms with which it resists a direction. Beside one huge
 * row, the resistance of all others looks like rounding unless each is judged at its own scale.
 */
final class RayCheck implements Pass<double[]> {
  private static final long serialVersionUID = 1L;

  /** A coordinate that moves no row by this share of the largest move is no part of the ray. */
  private static final double NEGLIGIBLE = 1e-6;

  private static final double RESISTED = 1e-3;

  private final Loss loss;
  private final double[] direction;

  private RayCheck(Loss loss, double[] direction) {
    this.loss = loss;
    this.direction = direction;
  }

  /** Returns whether no row resists the step, given each column's magnitude. It costs a pass. */
  static boolean passes(
      Loss loss, RowSource rows, double[] magnitudes, double[] step, int threads) {
    double[] moves = new double[step.length];
    Arrays.setAll(moves, j -> magnitudes[j] * Math.abs(step[j]));
    double least = NEGLIGIBLE * Vectors.largest(moves);
    double[] direction = new double[step.length];
    Arrays.setAll(direction, j -> moves[j] > least ? step[j] : 0);
    return rows.run(new RayCheck(loss, direction), threads)[0] <= RESISTED;
  }

  @Override
  public double[] start() {
    return new double[1];
  }

  @Override
  public void add(Tile tile, double[] share) {
    TileRows rows = tile.rows();
    double[] changes = tile.scratch(Tile.Slot.PASS, tile.count());
    rows.multiply(direction, changes);
    for (int i = 0; i < tile.count(); i++) {
      double resisted = tile.weight(i) > 0 ? loss.resistance(changes[i], tile.targets(0)[i]) : 0;
      if (resisted > 0) {
        share[0] = Math.max(share[0], resisted / rows.absoluteProduct(i, direction));
      }
    }
  }

  @Override
  public double[] merge(double[] first, double[] second) {
    first[0] = Math.max(first[0], second[0]);
    return first;
  }
}
