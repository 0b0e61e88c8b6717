package io.github.hessketch.inference.internal.objective;

import io.github.hessketch.linalg.internal.Pass;
import io.github.hessketch.linalg.internal.Tile;
import io.github.hessketch.linalg.internal.kernel.Compensated;
import io.github.hessketch.linalg.internal.kernel.PreciseSum;

/**
 * Computes the squared loss and its gradient in twice the working precision. Absent targets are 0.
 */
final class PreciseSquaredPass implements Pass<GradientSums> {
  private static final long serialVersionUID = 1L;

  private final double[][] x;
  private final boolean useTargets;

  PreciseSquaredPass(double[][] x, boolean useTargets) {
    this.x = x;
    this.useTargets = useTargets;
  }

  @Override
  public GradientSums start() {
    return new GradientSums(new double[x.length][x[0].length], new double[x.length], true);
  }

  @Override
  public void add(Tile tile, GradientSums sums) {
    PreciseSum dot = new PreciseSum();
    for (int c = 0; c < x.length; c++) {
      for (int i = 0; i < tile.count(); i++) {
        double weight = tile.weight(i);
        if (weight > 0) {
          double target = useTargets ? tile.targets(c)[i] : 0;
          tile.rows().preciseDot(i, x[c], dot);
          double high = target - dot.high();
          double low = Compensated.sumError(target, -dot.high(), high) - dot.low();
          sums.losses[c] += weight * (high + low) * (high + low) / 2;
          sums.squaredTerms[c] += weight * dot.squares();
          double weighted = weight * high;
          double weightedLow = weight * low + Compensated.productError(weight, high, weighted);
          tile.rows().preciseAxpy(i, weighted, weightedLow, sums.descent[c], sums.descentLow[c]);
        }
      }
    }
  }

  @Override
  public GradientSums merge(GradientSums first, GradientSums second) {
    first.add(second);
    return first;
  }
}
