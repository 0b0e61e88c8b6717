package io.github.hessketch.inference.internal.sparse;

import io.github.hessketch.inference.internal.terms.SeparableTerms;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.Arrays;

/**
 * The quadratic model of the loss at a point, plus the ridge and the penalty, on the working set of
 * a Hessian. It is minimised in rounds. Each picks a face, on which every moving coordinate keeps
 * to one linear piece of its penalty. It runs conjugate gradients there, and projects their step
 * onto the face. So one round can add and drop thousands of coordinates.
 */
final class SparseModel {
  /** Once a step leaves its face, the face is wrong, and is worth only this relative residual. */
  private static final double WRONG_FACE = 0.2;

  /** A step this many times the preconditioned gradient lies along a null direction of the face. */
  private static final double SINGULAR = 1e6;

  /** Armijo's rule: a step must gain this share of what its slope promises. */
  private static final double SUFFICIENT = 1e-2;

  /** A projected step that fails is cut to this share, since each trial costs a product. */
  private static final double BACKTRACK = 0.25;

  private final SparseColumns columns;
  private final WorkingHessian hessian;
  private final SeparableTerms terms;
  private final double[] ridges;
  private final double[] origin;

  /** The present point and the model's negative gradient there, on the working set. */
  private double[] x;

  private final double[] descent;

  /** Takes a point on all coordinates, and its negative gradient on the working set. */
  SparseModel(
      SparseObjective objective, WorkingHessian hessian, double[] origin, double[] descent) {
    this.hessian = hessian;
    this.origin = origin;
    this.descent = descent.clone();
    columns = objective.columns;
    terms = objective.terms.select(hessian.working);
    ridges = Indices.pick(objective.ridges, hessian.working);
    x = Indices.pick(origin, hessian.working);
  }

  /** Returns ‖R⁻ᵀr‖ for the least subgradient r, on the coordinates that can move. */
  double residual() {
    boolean[] movable = new boolean[x.length];
    for (int k = 0; k < x.length; k++) {
      movable[k] = terms.gain(k, x[k], descent[k]) >= 0;
    }
    return Vectors.norm(
        new BlockFactor(hessian, ridges, movable).whiten(terms.steepest(x, descent)));
  }

  /**
   * Returns a point on all coordinates at which {@link #residual} is about the goal, or the best so
   * far once the columns have made {@code mostPasses}.
   */
  double[] minimise(double goal, double mostPasses) {
    boolean moved = true;
    while (moved && columns.passes() < mostPasses) {
      BlockFactor factor = new BlockFactor(hessian, ridges, face());
      double[] steepest = terms.steepest(x, descent);
      FaceSystem system = new FaceSystem(hessian, factor, ridges, factor.whiten(steepest));
      double first = system.residual();
      if (!(first > goal)) {
        break;
      }
      FaceBox box = new FaceBox(terms, x, steepest);
      while (system.step() && system.residual() > goal && columns.passes() < mostPasses) {
        boolean enough = system.residual() < WRONG_FACE * first || system.inverseTrace() > SINGULAR;
        if (enough && box.isLeftBy(system.solution)) {
          break;
        }
      }
      moved = search(box, steepest, system.solution);
    }
    double[] whole = origin.clone();
    for (int k = 0; k < x.length; k++) {
      whole[hessian.working[k]] = x[k];
    }
    return whole;
  }

  /**
   * Returns the coordinates that are inside a piece, and those that would gain by entering one.
   * Without a ridge, a face with more columns than rows is singular. So those that gain most enter
   * first, and fill at most a quarter of the room.
   */
  private boolean[] face() {
    boolean[] face = new boolean[x.length];
    double[] gains = new double[x.length];
    int moving = 0;
    int entering = 0;
    for (int k = 0; k < x.length; k++) {
      double gain = terms.gain(k, x[k], descent[k]);
      if (terms.inside(k, x[k]) || (gain > 0 && ridges[k] > 0)) {
        face[k] = true;
        moving++;
      } else if (gain > 0) {
        gains[k] = gain / Math.sqrt(hessian.spreads[k]);
        entering++;
      }
    }
    int room = Math.max(1, (columns.height - moving) / 4);
    double least = 0;
    if (entering > room) {
      double[] sorted = gains.clone();
      Arrays.sort(sorted);
      least = sorted[sorted.length - room];
    }
    for (int k = 0; k < x.length; k++) {
      face[k] |= gains[k] > 0 && gains[k] >= least;
    }
    return face;
  }

  /** Moves along the projected step as far as the model falls enough; false if it cannot fall. */
  private boolean search(FaceBox box, double[] steepest, double[] step) {
    double straight = box.straight(step);
    for (double length = 1; ; length = Math.max(straight, BACKTRACK * length)) {
      double[] end = box.project(length, step);
      double[] move = Vectors.plus(end, -1, x);
      double[] image = hessian.times(move, ridges);
      double curvature = Vectors.dot(move, image);
      double slope = Vectors.dot(steepest, move);
      boolean sufficient = slope > 0 && curvature / 2 <= (1 - SUFFICIENT) * slope;
      if (sufficient || length <= straight) {
        // On a straight line the model is a parabola, whose minimum is at slope / curvature.
        double share = sufficient ? 1 : slope / curvature;
        if (!(slope > 0 && share > 0)) {
          return false;
        }
        x = sufficient ? end : box.project(share * length, step);
        Vectors.axpy(-share, image, descent);
        return true;
      }
    }
  }
}
