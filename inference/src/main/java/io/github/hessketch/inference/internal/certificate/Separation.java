package io.github.hessketch.inference.internal.certificate;

import io.github.hessketch.inference.internal.objective.EvaluatedPoint;
import io.github.hessketch.inference.internal.objective.Movement;
import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.inference.internal.objective.RowCurvatures;
import io.github.hessketch.inference.internal.preconditioner.SketchContest;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.linalg.internal.pass.ColumnRanges;
import java.util.Arrays;

/** Finds a ray along which the loss falls for ever, so that no minimiser exists. */
final class Separation {
  /** A move that the rows resist by less than this share is worth checking as a ray. */
  private static final double SUSPECT = 1e-6;

  /** Beside one enormous row every move is suspect, so each row then judges it at its own scale. */
  private static final double NEARLY = 1e-3;

  /** A row may resist a ray by this share of its terms, the same that makes columns dependent. */
  private static final double ROUNDING = 1e-13;

  /** Steps along a ray move predictions by about 1; much shorter ones are converging. */
  private static final double LEAST_MOVE = 0.1;

  private Separation() {}

  /**
   * Returns whether x, or the move to it from the anchor, is a ray. An ordinary fit costs no pass.
   */
  static boolean shown(Objective objective, EvaluatedPoint point, RowCurvatures anchor) {
    if (objective.problem.interceptSeparates()) {
      return true;
    }
    Movement movement = point.since(anchor);
    boolean suspect =
        movement.largest() > LEAST_MOVE && movement.resisted() <= SUSPECT * movement.largest();
    return (point.separates() || suspect)
        && objective.allowsRays()
        && proven(objective, point.separates() ? point.x[0] : point.fromAnchor());
  }

  /** Returns whether a direction is a ray, or can be made one, as a pass over all rows confirms. */
  static boolean proven(Objective objective, double[] direction) {
    if (!objective.allowsRays()) {
      return objective.problem.interceptSeparates();
    }
    objective.log.countPasses(1);
    double[] magnitudes = ColumnRanges.of(objective.problem.rows, objective.threads).magnitudes();
    double[] whole = objective.ray(direction);
    double[] candidate = without(SUSPECT, whole, magnitudes);
    if (isRay(objective, whole) || isRay(objective, candidate)) {
      return true;
    }
    RayCheck.Resistance resistance = RayCheck.of(objective, candidate, NEARLY);
    if (!resistance.someRowEscapes()) {
      return false;
    }
    double[] straightened = straighten(objective, resistance.share() <= NEARLY ? candidate : whole);
    return isRay(objective, objective.ray(without(ROUNDING, straightened, magnitudes)));
  }

  private static boolean isRay(Objective objective, double[] direction) {
    RayCheck.Resistance resistance = RayCheck.of(objective, direction, ROUNDING);
    return resistance.share() <= ROUNDING && resistance.someRowEscapes();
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

  /** Removes from a direction the part that moves rows which do not clearly escape along it. */
  private static double[] straighten(Objective objective, double[] direction) {
    objective.log.countPasses(1);
    RowSource staying = RayCheck.withoutEscaping(objective, direction, NEARLY);
    HessianFactor factor = SketchContest.reference(staying, 0, objective.threads);
    return Vectors.plus(direction, -1, factor.unwhiten(factor.times(direction)));
  }
}
