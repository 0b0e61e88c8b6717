package io.github.hessketch.inference.internal.objective;

import io.github.hessketch.inference.internal.loss.Expansion;
import io.github.hessketch.linalg.internal.Pass;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.Tile;
import io.github.hessketch.linalg.internal.TileRows;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.linalg.internal.pass.ColumnRanges;
import java.io.Serializable;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** What one pass can tell of a Hessian in O(d) memory, for the rows' weights w in it. */
public final class HessianDiagonal implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Curvatures are told apart by their powers of two, from 2⁻ᴸ to 2ᴸ. */
  private static final int LEVELS = 256;

  private final int free;

  /** Σwa and Σwa² for each column a. */
  private final double[] sums;

  private final double[] squares;

  /** By level of curvature, the plain weight of the rows, and that times Σⱼaⱼ²/ridgeⱼ. */
  private final double[] levelWeights = new double[2 * LEVELS];

  private final double[] levelSquares = new double[2 * LEVELS];

  private HessianDiagonal(int columns, int free) {
    this.free = free;
    sums = new double[columns];
    squares = new double[columns];
  }

  /** Takes the rows with their plain weights, as the squared loss does. */
  public static HessianDiagonal plain(Objective objective) {
    return of(objective, null, new double[0]);
  }

  /** Takes the rows at these curvatures, and writes each w to an array unless that is empty. */
  public static HessianDiagonal of(
      Objective objective, @Nullable RowCurvatures at, double[] rowWeights) {
    ScaledProblem problem = objective.problem;
    double[] inverses = new double[objective.ridges.length];
    Arrays.setAll(inverses, j -> objective.ridges[j] > 0 ? 1 / objective.ridges[j] : 0);
    objective.log.countPasses(1);
    RowSource rows = problem.rows;
    HessianDiagonal diagonal =
        rows.run(new DiagonalPass(problem.free, inverses, at, rowWeights), objective.threads);
    ColumnRanges.requireFinite(
        DMatrixRMaj.wrap(1, inverses.length, diagonal.squares),
        problem.original,
        objective.threads);
    return diagonal;
  }

  /** Returns Σwa². */
  public double square(int column) {
    return squares[column];
  }

  /** Returns what the intercept takes out of a column: its mean, or 0 without one. */
  public double centre(int column) {
    return free == 0 || sums[0] == 0 ? 0 : sums[column] / sums[0];
  }

  /** Returns Σw(a − centre)², but no less than the rounding of that difference. */
  public double spread(int column) {
    double square = squares[column];
    return Math.max(square - centre(column) * sums[column], Vectors.EPSILON * square);
  }

  /**
   * Bounds ‖Av‖ / ‖v‖_H over the rows whose targets are not certain, under a ridge. Rows with a
   * curvature of at least c add at most 1/c to its square. Each other row adds at most a'M⁻¹a,
   * where M ≤ H holds only the ridge and the intercept. The best c is taken.
   */
  public double amplification(double[] ridges) {
    double centres = 0;
    for (int j = free; j < ridges.length; j++) {
      centres += ridges[j] > 0 ? centre(j) * centre(j) / ridges[j] : 0;
    }
    double least = Double.POSITIVE_INFINITY;
    double weight = 0;
    double square = 0;
    for (int level = 1; level < 2 * LEVELS; level++) {
      weight += levelWeights[level - 1];
      square += levelSquares[level - 1];
      double centred = Math.sqrt(square) + Math.sqrt(weight * centres);
      double flat = centred * centred + (free > 0 && weight > 0 ? weight / sums[0] : 0);
      least = Math.min(least, Math.scalb(1.0, LEVELS - level) + flat);
    }
    return Math.sqrt(least);
  }

  private static final class DiagonalPass implements Pass<HessianDiagonal> {
    private static final long serialVersionUID = 1L;

    private final int free;
    private final double[] inverseRidges;
    private final @Nullable RowCurvatures at;
    private final double[] rowWeights;

    DiagonalPass(
        int free, double[] inverseRidges, @Nullable RowCurvatures at, double[] rowWeights) {
      this.free = free;
      this.inverseRidges = inverseRidges;
      this.at = at;
      this.rowWeights = rowWeights;
    }

    @Override
    public HessianDiagonal start() {
      return new HessianDiagonal(inverseRidges.length, free);
    }

    /** Each part clears and merges sums as long as a full row. */
    @Override
    public long grain() {
      return Math.max(Pass.super.grain(), 16L * inverseRidges.length);
    }

    @Override
    public void add(Tile tile, HessianDiagonal sum) {
      double[] products = tile.scratch(Tile.Slot.PASS, tile.count());
      if (at != null) {
        at.products(tile, products);
      }
      TileRows rows = tile.rows().stored();
      Expansion row = new Expansion();
      for (int i = 0; i < tile.count(); i++) {
        double weight = tile.weight(i);
        double curvature = 1;
        if (at != null && weight > 0) {
          curvature = at.of(products[i] + tile.offset(i), tile.targets(0)[i], row);
        }
        double square = addRow(rows, i, weight * curvature, sum);
        if (weight > 0 && (at == null || !at.certain(row, tile.targets(0)[i]))) {
          int level = Math.max(0, Math.min(2 * LEVELS - 1, Math.getExponent(curvature) + LEVELS));
          sum.levelWeights[level] += weight;
          sum.levelSquares[level] += weight * square;
        }
        if (rowWeights.length > 0) {
          rowWeights[(int) tile.row(i)] = weight * curvature;
        }
      }
    }

    /** Returns the row's Σⱼaⱼ²/ridgeⱼ. */
    private double addRow(TileRows rows, int i, double weight, HessianDiagonal sum) {
      int ones = inverseRidges.length - rows.columns;
      double[] values = rows.values(i);
      double square = 0;
      for (int p = rows.start(i), end = rows.end(i); p < end; p++) {
        int j = ones + rows.column(i, p);
        double weighted = weight * values[p];
        sum.sums[j] += weighted;
        sum.squares[j] += weighted * values[p];
        square += inverseRidges[j] * values[p] * values[p];
      }
      sum.sums[0] += ones * weight;
      sum.squares[0] += ones * weight;
      return square;
    }

    @Override
    public HessianDiagonal merge(HessianDiagonal first, HessianDiagonal second) {
      Vectors.axpy(1, second.sums, first.sums);
      Vectors.axpy(1, second.squares, first.squares);
      Vectors.axpy(1, second.levelWeights, first.levelWeights);
      Vectors.axpy(1, second.levelSquares, first.levelSquares);
      return first;
    }
  }
}
