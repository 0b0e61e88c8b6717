package io.github.hessketch.inference;

import io.github.hessketch.linalg.internal.Pass;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.Tile;
import io.github.hessketch.linalg.internal.TileRows;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Tests whether the directions that a sketch does not see are invisible to A too. Along such a
 * direction z the terms of every a'z cancel, which one pass can tell whatever the scales are.
 */
final class RankCheck implements Pass<double[]> {
  private static final long serialVersionUID = 1L;
  private static final double CANCELLED = 1e-12;

  /**
   * Zero columns get a probe of their own, as they have no scale to weigh them against the rest.
   */
  private final double[][] probes;

  private RankCheck(double[][] probes) {
    this.probes = probes;
  }

  /** Returns whether the rows have rank that the factor lacks. It costs a pass. */
  static boolean losesRank(HessianFactor factor, RowSource rows, int threads) {
    double[][] probes = new double[2][factor.columns()];
    SplittableRandom random = new SplittableRandom(factor.rank());
    for (double[] direction : factor.nullDirections()) {
      boolean zeroColumn = Arrays.stream(direction).filter(entry -> entry != 0).count() == 1;
      Vectors.axpy(
          (1 + random.nextDouble()) / factor.scaledNorm(direction),
          direction,
          probes[zeroColumn ? 0 : 1]);
    }
    double[] sums = rows.run(new RankCheck(probes), threads);
    return !(sums[0] <= CANCELLED * sums[1] && sums[2] <= CANCELLED * sums[3]);
  }

  /** For each probe, Σ |a'z| and Σ |a|'|z|. */
  @Override
  public double[] start() {
    return new double[2 * probes.length];
  }

  @Override
  public void add(Tile tile, double[] sums) {
    TileRows rows = tile.rows();
    double[] products = tile.scratch(Tile.Slot.PASS, tile.count());
    for (int t = 0; t < probes.length; t++) {
      rows.multiply(probes[t], products);
      for (int i = 0; i < tile.count(); i++) {
        sums[2 * t] += tile.root(i) * Math.abs(products[i]);
        sums[2 * t + 1] += tile.root(i) * rows.absoluteProduct(i, probes[t]);
      }
    }
  }

  @Override
  public double[] merge(double[] first, double[] second) {
    return Vectors.plus(first, 1, second);
  }
}
