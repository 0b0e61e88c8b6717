package io.github.hessketch.inference.internal.certificate;

import io.github.hessketch.inference.internal.Roundoff;
import io.github.hessketch.inference.internal.TileSum;
import io.github.hessketch.inference.internal.loss.SmoothLoss;
import io.github.hessketch.inference.internal.objective.EvaluatedPoint;
import io.github.hessketch.inference.internal.objective.Movement;
import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.inference.internal.preconditioner.SketchContest;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.Tile;
import io.github.hessketch.linalg.internal.TileMap;
import io.github.hessketch.linalg.internal.TileRows;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.linalg.internal.pass.ColumnRanges;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds a ray: a direction that no penalty stops, along which some row's loss falls for ever and no
 * row's rises. Then no minimiser exists. Every ray that is returned has been checked on all rows.
 */
final class Separation {
  /**
   * A move is worth checking if no row's part against it is above this share. Fits that have a
   * minimum seldom come as close, and so pay no pass.
   */
  private static final double SUSPECT = 1e-6;

  /** Newton's steps along a ray move predictions by about 1; much shorter ones are converging. */
  private static final double LEAST_MOVE = 0.1;

  /** Each projection costs a factorisation. One finds the rows on the boundary, and two refine. */
  private static final int PROJECTIONS = 3;

  private Separation() {}

  /**
   * Returns a ray if x, or the move to it from the anchor, is near one. As a rule it needs no pass.
   */
  static double @Nullable [] shown(ModelStep step, EvaluatedPoint point) {
    Objective objective = step.objective;
    Movement movement = point.since(step.preconditioner.anchor);
    boolean suspect =
        movement.largest() > LEAST_MOVE && movement.resisted() <= SUSPECT * movement.largest();
    if (point.separates() || suspect || objective.problem.interceptSeparates()) {
      return near(objective, point.separates() ? point.x[0] : point.fromAnchor());
    }
    // A column that separates makes its rows certain long before the other columns have settled.
    return point.hasCertainRows() && !step.from.hasCertainRows() ? ofColumns(objective) : null;
  }

  private static double @Nullable [] ofColumns(Objective objective) {
    if (!objective.allowsRays()) {
      return null;
    }
    double[] columns = objective.ray(separatingColumns(objective));
    return isRay(objective, columns) ? columns : null;
  }

  /** Returns a ray that is made of single columns or lies near a direction, or null. */
  static double @Nullable [] near(Objective objective, double[] direction) {
    if (objective.problem.interceptSeparates()) {
      double[] intercept = new double[direction.length];
      intercept[0] = objective.problem.interceptEscape();
      return intercept;
    }
    double[] columns = ofColumns(objective);
    if (columns != null || !objective.allowsRays()) {
      return columns;
    }
    objective.log.countPasses(1);
    double[] magnitudes = ColumnRanges.of(objective.problem.rows, objective.threads).magnitudes();
    double[] candidate = objective.ray(direction);
    for (int round = 0; Vectors.largest(candidate) > 0; round++) {
      double[] sparse = without(SUSPECT, candidate, magnitudes);
      if (isRay(objective, sparse)) {
        return sparse;
      } else if (!Arrays.equals(sparse, candidate) && isRay(objective, candidate)) {
        return candidate;
      } else if (round == PROJECTIONS) {
        break;
      }
      candidate =
          objective.ray(without(Roundoff.CANCELLED, projected(objective, candidate), magnitudes));
    }
    return null;
  }

  /**
   * Returns ±1 for each column that is a ray alone, as is a level whose rows all have one label.
   */
  private static double[] separatingColumns(Objective objective) {
    SmoothLoss loss = objective.problem.loss;
    int d = objective.ridges.length;
    objective.log.countPasses(1);
    // Entry j counts the rows whose loss rises in the end as xⱼ grows, and entry d + j as it falls.
    double[] rising =
        TileSum.ofRows(
            objective.problem.rows,
            2 * d,
            objective.threads,
            (tile, counts) -> {
              TileRows rows = tile.rows().stored();
              for (int i = 0; i < tile.count(); i++) {
                int escape = loss.escape(tile.targets(0)[i]);
                double[] values = rows.values(i);
                for (int p = rows.start(i); p < rows.end(i) && tile.weight(i) > 0; p++) {
                  int j = d - rows.columns + rows.column(i, p);
                  counts[j] += values[p] != 0 && escape * values[p] <= 0 ? 1 : 0;
                  counts[d + j] += values[p] != 0 && escape * values[p] >= 0 ? 1 : 0;
                }
              }
            });
    double[] signs = new double[d];
    Arrays.setAll(signs, j -> Math.signum(rising[d + j]) - Math.signum(rising[j]));
    return signs;
  }

  private static boolean isRay(Objective objective, double[] direction) {
    if (Vectors.largest(direction) == 0) {
      return false;
    }
    objective.log.countPasses(1);
    Heading heading = new Heading(objective.problem.loss, direction);
    double[] fallingAndRising =
        TileSum.ofRows(objective.problem.rows, 2, objective.threads, heading);
    return fallingAndRising[0] > 0 && fallingAndRising[1] == 0;
  }

  /** How each row's loss changes far along a direction v, judged at the row's own scale. */
  @SuppressWarnings("ArrayRecordComponent") // it is never compared
  private record Heading(SmoothLoss loss, double[] direction) implements TileSum.Summand, TileMap {
    /** Counts the rows whose loss falls for ever, and those whose loss rises. */
    @Override
    public void add(Tile tile, double[] counts) {
      double[] shares = shares(tile);
      for (int i = 0; i < tile.count(); i++) {
        counts[0] += shares[i] > Roundoff.CANCELLED ? 1 : 0;
        counts[1] += shares[i] >= -Roundoff.CANCELLED ? 0 : 1;
      }
    }

    /** Gives weight 0 to the rows whose loss clearly falls, and 1 to the others that count. */
    @Override
    public void apply(Tile tile) {
      double[] shares = shares(tile);
      double[] weights = tile.weights();
      for (int i = 0; i < tile.count(); i++) {
        weights[i] = weights[i] > 0 && shares[i] <= Roundoff.COARSEST ? 1 : 0;
      }
    }

    /** Returns ±|a'v| / |a|'|v| for each row a, which is positive if its loss falls for ever. */
    private double[] shares(Tile tile) {
      double[] shares = tile.scratch(Tile.Slot.PASS_THIRD, tile.count());
      tile.rows().multiply(direction, shares);
      for (int i = 0; i < tile.count(); i++) {
        int escape = loss.escape(tile.targets(0)[i]);
        double move = escape == 0 ? -Math.abs(shares[i]) : escape * shares[i];
        shares[i] =
            move == 0 || tile.weight(i) == 0 ? 0 : move / tile.rows().absoluteProduct(i, direction);
      }
      return shares;
    }
  }

  /** Clears the coordinates that move no row by this share of the largest move. */
  private static double[] without(double share, double[] direction, double[] magnitudes) {
    double[] moves = new double[direction.length];
    Arrays.setAll(moves, j -> magnitudes[j] * Math.abs(direction[j]));
    double least = share * Vectors.largest(moves);
    double[] kept = new double[direction.length];
    Arrays.setAll(kept, j -> moves[j] > least ? direction[j] : 0);
    return kept;
  }

  /**
   * Projects a direction, within its own support, on the null space of the rows whose loss does not
   * clearly fall along it. Those rows are taken to lie on the separating plane.
   */
  private static double[] projected(Objective objective, double[] direction) {
    int[] support =
        IntStream.range(0, direction.length)
            .filter(j -> j < objective.problem.free || direction[j] != 0)
            .toArray();
    double[] projection = new double[direction.length];
    if (support.length == objective.problem.free) {
      return projection;
    }
    double[] own = Arrays.stream(support).mapToDouble(j -> direction[j]).toArray();
    TileMap onPlane = new Heading(objective.problem.loss, own);
    objective.log.countPasses(1);
    RowSource rows = objective.problem.select(support).rows.map(own.length, 0, onPlane);
    HessianFactor factor = SketchContest.reference(rows, 0, objective.threads);
    double[] moving = factor.unwhiten(factor.times(own));
    for (int k = 0; k < own.length && factor.rank() < own.length; k++) {
      projection[support[k]] = own[k] - moving[k];
    }
    return projection;
  }
}
