package io.github.hessketch.models.internal;

import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.Tile;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.pass.ColumnRanges;
import io.github.hessketch.linalg.internal.pass.QrPass;
import io.github.hessketch.models.internal.hashing.Hashing;
import io.github.hessketch.models.internal.hashing.HeavyHashing;
import io.github.hessketch.models.internal.hashing.RandomHashing;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.ejml.data.DMatrixRMaj;

/**
 * The heavy-row sketch with an oracle in place of training. Row a has leverage ‖aR⁻¹‖², which is
 * estimated with R from an SJLT and, for large d, O(log n) random directions in place of all d.
 */
public record LeverageEmbedding(int rows, long key) implements Embedding {
  private static final double HEAVY_SHARE = 0.3;

  @Override
  public int passes() {
    return 3;
  }

  @Override
  public int workPerEntry() {
    return 16;
  }

  @Override
  public DMatrixRMaj apply(RowSource source, int threads) {
    long[] heavy =
        TopRows.of(source, (int) (HEAVY_SHARE * rows), scorer(probes(source, threads)), threads);
    Hashing light = new RandomHashing(heavy.length, rows - heavy.length, 1, key);
    return new HashedEmbedding(rows, List.of(new HeavyHashing(heavy, light, rows)), 0)
        .apply(source, threads);
  }

  private double[][] probes(RowSource source, int threads) {
    int d = source.columns();
    DMatrixRMaj rough = HashedEmbedding.random(10 * d + 40, 4, ~key).apply(source, threads);
    ColumnRanges.requireFinite(rough, source, threads);
    HessianFactor factor =
        HessianFactor.fromTriangle(QrPass.of(LocalMatrix.of(rough).source(), threads), d, 0);
    int count = Math.min(factor.rank(), (int) Math.ceil(2 * Math.log(source.rows() + 1.0)));
    SplittableRandom random = new SplittableRandom(key);
    double[][] probes = new double[count][];
    for (int t = 0; t < count; t++) {
      double[] direction = new double[factor.rank()];
      if (count == factor.rank()) {
        direction[t] = 1;
      } else {
        Arrays.setAll(direction, j -> random.nextGaussian());
      }
      probes[t] = factor.unwhiten(direction);
    }
    return probes;
  }

  private static TopRows.Scorer scorer(double[][] probes) {
    return (tile, scores) -> {
      double[] products = tile.scratch(Tile.Slot.PASS_SECOND, tile.count());
      Arrays.fill(scores, 0);
      for (double[] probe : probes) {
        tile.rows().multiply(probe, products);
        for (int i = 0; i < tile.count(); i++) {
          scores[i] += tile.weight(i) * products[i] * products[i];
        }
      }
    };
  }
}
