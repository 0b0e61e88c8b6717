package io.github.hessketch.inference.internal.preconditioner;

import io.github.hessketch.inference.internal.Roundoff;
import io.github.hessketch.inference.internal.TileSum;
import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.inference.internal.objective.RowCurvatures;
import io.github.hessketch.inference.internal.objective.ScaledProblem;
import io.github.hessketch.linalg.internal.LocalSource;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.Tile;
import io.github.hessketch.linalg.internal.TileRows;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * Tests whether the directions that a factor does not see are invisible to A too. Along such a
 * direction z the terms of every a'z cancel. Each row is judged at its own scale, as beside one
 * enormous row all others look like rounding.
 */
public final class RankCheck implements TileSum.Summand {
  private static final long serialVersionUID = 1L;

  /**
   * A null direction's entries are wrong by the factor's cutoff times its condition number, so a
   * coordinate with less than a thousand times that cutoff may be all rounding.
   */
  private static final double STRAY = 1000 * Roundoff.CANCELLED;

  private final double[] probe;
  private final double[] cleaned;

  /** Zero columns are probed apart, as they have no scale to weigh them against the rest. */
  private final double[] zeroColumns;

  /** What a row's terms would add up to without the columns' shifts. */
  private final double hidden;

  private final boolean weighted;

  private RankCheck(HessianFactor factor, boolean weighted, double[] shifts) {
    this.weighted = weighted;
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
    return losesRank(factor, rows, false, shifts, threads);
  }

  /**
   * Returns whether a factor lacks a direction that matters. One that moves only certain rows does
   * not, unless no penalty stops it, since it could then be a ray.
   */
  static boolean lacksRank(HessianFactor factor, Objective objective, RowCurvatures anchor) {
    if (factor.rank() == factor.columns()) {
      return false;
    }
    ScaledProblem problem = objective.problem;
    int[] unbounded = objective.unboundedCoordinates();
    boolean all = problem.quadratic() || unbounded.length == factor.columns();
    objective.log.countPasses(1);
    RowSource rows = all ? problem.rows : anchor.byResolution(problem.rows);
    if (losesRank(factor, rows, !all, problem.shifts(), objective.threads)) {
      return true;
    } else if (all || unbounded.length == problem.free) {
      return false;
    }
    double[][] unit = factor.unitColumns();
    DMatrixRMaj columns = new DMatrixRMaj(Math.max(1, unit.length), unbounded.length);
    for (int i = 0; i < unit.length; i++) {
      for (int k = 0; k < unbounded.length; k++) {
        columns.set(i, k, unit[i][unbounded[k]] * factor.scale(unbounded[k]));
      }
    }
    objective.log.countPasses(1);
    ScaledProblem part = problem.select(unbounded);
    HessianFactor own = HessianFactor.of(LocalSource.of(columns), objective.threads);
    return own.rank() < unbounded.length
        && losesRank(own, part.rows, part.shifts(), objective.threads);
  }

  /** If {@code weighted}, what is left of a row's terms counts only by the row's weight. */
  private static boolean losesRank(
      HessianFactor factor, RowSource rows, boolean weighted, double[] shifts, int threads) {
    double[] sums = TileSum.ofRows(rows, 2, threads, new RankCheck(factor, weighted, shifts));
    return !(sums[0] <= Roundoff.NEGLIGIBLE * sums[1]);
  }

  /** Sums |a'z| / |a|'|z| over the rows, and counts them. */
  @Override
  public void add(Tile tile, double[] sums) {
    TileRows rows = tile.rows();
    double[] products = tile.scratch(Tile.Slot.PASS, tile.count());
    double[] cleanProducts = tile.scratch(Tile.Slot.PASS_SECOND, tile.count());
    rows.multiply(probe, products);
    rows.multiply(cleaned, cleanProducts);
    for (int i = 0; i < tile.count(); i++) {
      if (tile.weight(i) > 0) {
        double left = Math.min(Math.abs(products[i]), Math.abs(cleanProducts[i]));
        double share = left == 0 ? 0 : left / (rows.absoluteProduct(i, cleaned) + hidden);
        sums[0] +=
            (weighted ? tile.weight(i) : 1) * share
                + (rows.absoluteProduct(i, zeroColumns) > 0 ? 1 : 0);
        sums[1]++;
      }
    }
  }
}
