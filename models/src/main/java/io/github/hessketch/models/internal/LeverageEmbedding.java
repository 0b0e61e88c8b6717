package io.github.hessketch.models.internal;

import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.pass.ColumnRanges;
import io.github.hessketch.linalg.internal.pass.QrPass;
import io.github.hessketch.models.internal.hashing.Hashing;
import io.github.hessketch.models.internal.hashing.HeavyHashing;
import io.github.hessketch.models.internal.hashing.RandomHashing;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/**
 * The heavy-row sketch with an oracle in place of training. Row a has leverage ‖aR⁻¹‖², which is
 * estimated with R from an SJLT and, for large d, O(log n) random directions in place of all d.
 */
public record LeverageEmbedding(int rows, int columns, long key) implements RowwiseEmbedding {
  /** The share of the sketch that the paper's experiments give to heavy rows. */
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
  public double stretch() {
    return RandomStretch.hashed(rows - heavyBuckets(), columns);
  }

  @Override
  public DMatrixRMaj apply(RowSource source, int threads) {
    return hashed(source, threads).apply(source, threads);
  }

  @Override
  public SketchPass pass(RowSource source, int threads) {
    return hashed(source, threads).pass(source, threads);
  }

  private int heavyBuckets() {
    return (int) (HEAVY_SHARE * rows);
  }

  private HashedEmbedding hashed(RowSource source, int threads) {
    long[] heavy = TopRows.of(source, heavyBuckets(), leverage(source, threads), threads);
    Hashing light = new RandomHashing(heavy.length, rows - heavy.length, 1, key);
    return new HashedEmbedding(
        rows, List.of(new HeavyHashing(heavy, light, rows, 1)), stretch(), 1);
  }

  private RowLeverage leverage(RowSource source, int threads) {
    int d = source.columns();
    DMatrixRMaj rough = HashedEmbedding.random(10 * d + 40, d, 4, ~key).apply(source, threads);
    ColumnRanges.requireFinite(rough, source, threads);
    HessianFactor factor =
        HessianFactor.fromTriangle(QrPass.of(LocalMatrix.of(rough).source(), threads), d, 0);
    return new RowLeverage(factor, (int) Math.ceil(2 * Math.log(source.rows() + 1.0)), key);
  }
}
