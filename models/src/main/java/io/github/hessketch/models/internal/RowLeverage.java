package io.github.hessketch.models.internal;

import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.Pass;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.Tile;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.support.Memory;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;

/**
 * Estimates each row's leverage w‖aR⁻¹‖² in one pass, as w‖aR⁻¹G‖² for a random G of k columns. The
 * relative error is about √(2/k), and there is none if R has at most k rows.
 */
public final class RowLeverage implements TopRows.Scorer {
  /** Enough for an error of a quarter, which is less than leverage changes between problems. */
  public static final int PROBES = 32;

  private static final long serialVersionUID = 1L;

  /** The columns of R⁻¹G, times √k. */
  private final double[][] probes;

  private final double share;

  /** Takes the rank of R, and the map from y to an x with Rx = y. */
  public RowLeverage(int rank, UnaryOperator<double[]> unwhiten, int count, long seed) {
    boolean exact = rank <= count;
    SplittableRandom random = new SplittableRandom(seed);
    probes = new double[Math.min(rank, count)][];
    for (int t = 0; t < probes.length; t++) {
      double[] direction = new double[rank];
      if (exact) {
        direction[t] = 1;
      } else {
        Arrays.setAll(direction, j -> random.nextGaussian());
      }
      probes[t] = unwhiten.apply(direction);
    }
    share = exact ? 1 : 1.0 / count;
  }

  /** Takes R, and about how many probes to use. */
  public RowLeverage(HessianFactor factor, int count, long seed) {
    this(factor.rank(), factor::unwhiten, count, seed);
  }

  @Override
  public void score(Tile tile, double[] scores) {
    double[][] images = new double[probes.length][tile.count()];
    tile.rows().multiplyEach(probes, images);
    Arrays.fill(scores, 0);
    for (double[] products : images) {
      for (int i = 0; i < tile.count(); i++) {
        scores[i] += share * tile.weight(i) * products[i] * products[i];
      }
    }
  }

  /** Returns k. */
  public int width() {
    return probes.length;
  }

  /** Writes one of the k coordinates of each row's image, whose squared length is its leverage. */
  public void project(Tile tile, int coordinate, double[] into) {
    tile.rows().multiply(probes[coordinate], into);
    double scale = Math.sqrt(share);
    for (int i = 0; i < tile.count(); i++) {
      into[i] *= scale * tile.root(i);
    }
  }

  /** Returns the leverage of each row, by its index. */
  public double[] of(RowSource source, int threads) {
    if (source.rows() > Memory.LONGEST_ARRAY) {
      throw new InvalidInputException(source.rows() + " rows are too many for a learned sketch");
    }
    double[] leverage = new double[(int) source.rows()];
    for (TileScores tile : source.run(new AllScores(this), threads)) {
      for (int i = 0; i < tile.rows.length; i++) {
        if (tile.rows[i] < 0 || tile.rows[i] >= leverage.length) {
          throw new InvalidInputException(
              "a learned sketch needs each row's index, from 0 to " + (leverage.length - 1));
        }
        leverage[(int) tile.rows[i]] = tile.scores[i];
      }
    }
    return leverage;
  }

  private static final class TileScores implements Serializable {
    private static final long serialVersionUID = 1L;

    final long[] rows;
    final double[] scores;

    TileScores(Tile tile, RowLeverage scorer) {
      rows = new long[tile.count()];
      scores = new double[tile.count()];
      Arrays.setAll(rows, tile::row);
      scorer.score(tile, scores);
    }
  }

  private record AllScores(RowLeverage scorer) implements Pass<ArrayList<TileScores>> {
    @Override
    public ArrayList<TileScores> start() {
      return new ArrayList<>();
    }

    /** Long tiles let the probes share each load of a row. */
    @Override
    public int tileRows(int entriesPerRow, boolean copied) {
      return Math.max(16, Math.min(1024, (copied ? 1 << 16 : 1 << 20) / entriesPerRow));
    }

    @Override
    public void add(Tile tile, ArrayList<TileScores> sum) {
      sum.add(new TileScores(tile, scorer));
    }

    @Override
    public ArrayList<TileScores> merge(ArrayList<TileScores> first, ArrayList<TileScores> second) {
      first.addAll(second);
      return first;
    }
  }
}
