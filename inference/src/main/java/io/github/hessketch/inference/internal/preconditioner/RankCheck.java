package io.github.hessketch.inference.internal.preconditioner;

import io.github.hessketch.linalg.internal.Pass;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.Tile;
import io.github.hessketch.linalg.internal.TileRows;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.io.Serializable;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Tests whether the directions that a factor does not see are invisible to A too. Along such a
 * direction z the terms of every a'z cancel. Each row is judged at its own scale, as beside one
 * enormous row all others look like rounding.
 */
public final class RankCheck implements Pass<RankCheck.Cancellation> {
  private static final long serialVersionUID = 1L;

  /** Ten times the factor's own cutoff for a dependent column. */
  private static final double CANCELLED = 1e-12;

  /** A coordinate with a smaller share in a direction may be the factorisation's rounding. */
  private static final double STRAY = 1e-10;

  /** The sum over the rows of |a'z| / |a|'|z|, and their number. */
  public static final class Cancellation implements Serializable {
    private static final long serialVersionUID = 1L;
    private double shares;
    private long rows;
  }

  private final double[] probe;
  private final double[] cleaned;

  /** Zero columns are probed apart, as they have no scale to weigh them against the rest. */
  private final double[] zeroColumns;

  /** What a row's terms would add up to without the columns' shifts. */
  private final double hidden;

  private RankCheck(HessianFactor factor, double[] shifts) {
    probe = new double[factor.columns()];
    cleaned = new double[probe.length];
    zeroColumns = new double[probe.length];
    SplittableRandom random = new SplittableRandom(factor.rank());
    for (double[] direction : factor.nullDirections()) {
      int[] support = IntStream.range(0, probe.length).filter(j -> direction[j] != 0).toArray();
      boolean alone = support.length == 1 && shifts[support[0]] == 0;
      Vectors.axpy(
          (1 + random.nextDouble()) / factor.scaledNorm(direction),
          direction,
          alone ? zeroColumns : probe);
    }
    double least = STRAY * factor.scaledNorm(probe);
    double shifted = 0;
    for (int j = 0; j < probe.length; j++) {
      cleaned[j] = Math.abs(probe[j]) * factor.scale(j) > least ? probe[j] : 0;
      shifted += Math.abs(shifts[j] * probe[j]);
    }
    hidden = shifted;
  }

  /** Returns whether rows of positive weight have rank that the factor lacks. It costs a pass. */
  public static boolean losesRank(
      HessianFactor factor, RowSource rows, double[] shifts, int threads) {
    Cancellation found = rows.run(new RankCheck(factor, shifts), threads);
    return !(found.shares <= CANCELLED * (double) found.rows);
  }

  @Override
  public Cancellation start() {
    return new Cancellation();
  }

  @Override
  public void add(Tile tile, Cancellation sum) {
    TileRows rows = tile.rows();
    double[] products = tile.scratch(Tile.Slot.PASS, tile.count());
    double[] cleanProducts = tile.scratch(Tile.Slot.PASS_SECOND, tile.count());
    rows.multiply(probe, products);
    rows.multiply(cleaned, cleanProducts);
    for (int i = 0; i < tile.count(); i++) {
      if (tile.weight(i) > 0) {
        double terms = rows.absoluteProduct(i, cleaned);
        double left = Math.min(Math.abs(products[i]), Math.abs(cleanProducts[i]));
        sum.shares +=
            (left == 0 ? 0 : left / (terms + hidden))
                + (rows.absoluteProduct(i, zeroColumns) > 0 ? 1 : 0);
        sum.rows++;
      }
    }
  }

  @Override
  public Cancellation merge(Cancellation first, Cancellation second) {
    first.shares += second.shares;
    first.rows += second.rows;
    return first;
  }
}
