package io.github.hessketch.inference.internal.iteration;

import io.github.hessketch.inference.internal.TileSum;
import io.github.hessketch.inference.internal.loss.Expansion;
import io.github.hessketch.inference.internal.loss.SmoothLoss;
import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.linalg.internal.Tile;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.Arrays;

/**
 * An exact line search for a loss with linear parts, whose slope along a line is piecewise linear.
 * Each pass finds that slope at many points.
 */
final class LineMinimum {
  /** So many halvings span the range of steps that doubles resolve. */
  private static final int POINTS = 48;

  private LineMinimum() {}

  /** Returns the share of a step p from x at which the objective's slope has risen by this much. */
  static double of(Objective objective, double[] x, double[] step, double rise) {
    double[] shares = new double[POINTS + 1];
    Arrays.setAll(shares, k -> k == 0 ? 0 : Math.scalb(1.0, k + 1 - POINTS));
    for (int pass = 1; ; pass++) {
      double[] rises = rises(objective, x, step, shares.clone());
      int k = 1;
      while (k < POINTS - 1 && rises[k] < rise) {
        k++;
      }
      double low = shares[k - 1];
      double width = shares[k] - low;
      // After three passes the bracket holds one kink. The two points beyond it are on one piece.
      if (pass == 3) {
        double back = (rises[k] - rise) / (rises[k + 1] - rises[k]);
        return shares[k] - (back > 0 ? Math.min(1, back) * width : 0);
      }
      Arrays.setAll(shares, j -> low + width * j / (POINTS - 1));
    }
  }

  /** Sums the change of each row's slope, which unlike the slope itself does not cancel. */
  private static double[] rises(Objective objective, double[] x, double[] step, double[] shares) {
    SmoothLoss loss = objective.problem.loss;
    objective.log.countPasses(1);
    double[] rises =
        TileSum.ofRows(
            objective.problem.rows,
            shares.length,
            objective.threads,
            (tile, sums) -> {
              double[] products = tile.scratch(Tile.Slot.PASS, tile.count());
              double[] moves = tile.scratch(Tile.Slot.PASS_SECOND, tile.count());
              tile.rows().multiply(x, products);
              tile.rows().multiply(step, moves);
              Expansion row = new Expansion();
              for (int i = 0; i < tile.count(); i++) {
                double prediction = products[i] + tile.offset(i);
                loss.expand(prediction, tile.targets(0)[i], row);
                double first = row.derivative;
                for (int k = 0; k < shares.length && tile.weight(i) > 0; k++) {
                  loss.expand(prediction + shares[k] * moves[i], tile.targets(0)[i], row);
                  sums[k] += tile.weight(i) * (row.derivative - first) * moves[i];
                }
              }
            });
    return Vectors.plus(rises, 2 * objective.ridge(step), shares);
  }
}
