package io.github.hessketch.inference.internal.preconditioner;

import io.github.hessketch.inference.internal.objective.HessianProducts;
import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.linalg.internal.Pass;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.Tile;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import java.util.Arrays;

/**
 * Finds out whether a factor was made for the rows at hand. Nothing is taken on trust, since a
 * caller may have refilled the same arrays.
 */
final class ReuseCheck {
  private final double glimpse;
  private final double[] probe;
  private final double[] image;

  /** Records the rows' Gram matrix times a random vector, in one pass. */
  ReuseCheck(HessianFactor factor, RowSource rows, Objective objective) {
    probe = factor.unwhiten(Probes.normal(factor.rank()));
    image = multiply(rows, objective);
    glimpse = Glimpse.of(rows, objective.threads);
  }

  private double[] multiply(RowSource rows, Objective objective) {
    objective.log.countPasses(1);
    return HessianProducts.of(rows, new double[0], new double[][] {probe}, objective.threads)
        .images[0];
  }

  /** Returns whether these rows have the same Gram matrix, in one pass or none. */
  boolean sameRows(RowSource rows, Objective objective) {
    return glimpse == Glimpse.of(rows, objective.threads)
        && Arrays.equals(image, multiply(rows, objective));
  }

  /** Sums the squares of each part's first few rows. It tells most other rows at no pass. */
  private record Glimpse() implements Pass<double[]> {
    static double of(RowSource rows, int threads) {
      return rows.passOverhead() > 0 ? 0 : rows.run(new Glimpse(), threads)[0];
    }

    @Override
    public double[] start() {
      return new double[1];
    }

    @Override
    public void add(Tile tile, double[] sum) {
      for (int i = 0; i < tile.count(); i++) {
        sum[0] += tile.weight(i) * tile.rows().squaredNorm(i);
      }
    }

    @Override
    public boolean settled(double[] sum) {
      return sum[0] != 0;
    }

    @Override
    public double[] merge(double[] first, double[] second) {
      first[0] += second[0];
      return first;
    }
  }
}
