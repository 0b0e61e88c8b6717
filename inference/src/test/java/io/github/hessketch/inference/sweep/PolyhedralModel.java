package io.github.hessketch.inference.sweep;

import io.github.hessketch.inference.sweep.Restrictions.Region;
import java.util.stream.IntStream;

/**
 * Minimises g'(y − x) + (y − x)'H(y − x)/2 with an l1 penalty, bounds, an l1 ball or the simplex,
 * by the primal active-set method. It returns only where the optimality conditions hold.
 */
final class PolyhedralModel {
  private static final int MOST_CHANGES = 300;

  private final ExactProblem problem;
  private final Real[][] hessian;
  private final boolean simplex;
  private final Real[] y;

  /** The gradient of the quadratic at y. */
  private Real[] gradient;

  /** 0 for an unknown that is held at a bound or at 0; else the side of 0 that it moves on. */
  private final int[] side;

  /** Whether the l1 norm is held at the radius. */
  private boolean onFace;

  private PolyhedralModel(ExactProblem problem, Real[] x, Real[] gradient, Real[][] hessian) {
    this.problem = problem;
    this.hessian = hessian;
    this.gradient = gradient;
    simplex = problem.restrictions.region == Region.SIMPLEX;
    onFace = simplex;
    y = x.clone();
    side = IntStream.range(0, x.length).map(this::firstSide).toArray();
  }

  static Real[] minimise(ExactProblem problem, Real[] x, Real[] gradient, Real[][] hessian) {
    PolyhedralModel model = new PolyhedralModel(problem, x, gradient, hessian);
    for (int change = 0; change < MOST_CHANGES; change++) {
      if (model.advance(model.direction()) && !model.release()) {
        return model.y;
      }
    }
    throw new Undecided("the active set cycles");
  }

  private int firstSide(int j) {
    boolean held = isAt(j, problem.lower(j)) || isAt(j, problem.upper(j));
    return held ? 0 : kinked(j) ? y[j].signum() : 1;
  }

  private boolean isAt(int j, double bound) {
    return Double.isFinite(bound) && y[j].minus(Real.of(bound, problem.digits)).signum() == 0;
  }

  private boolean kinked(int j) {
    return problem.units[j].signum() > 0
        && (problem.restrictions.l1 > 0 || problem.restrictions.hasRadius());
  }

  /** The derivative of the l1 norm. */
  private Real normal(int j) {
    return problem.units[j].times(side[j]);
  }

  private Real slope(int j) {
    return gradient[j].plus(normal(j).times(problem.restrictions.l1));
  }

  /** The unknown that follows the others on the face: the least curved, so that nothing cancels. */
  private int follower() {
    return IntStream.range(0, y.length)
        .filter(j -> onFace && normal(j).signum() != 0)
        .reduce((j, k) -> curvature(k).below(curvature(j)) ? k : j)
        .orElse(-1);
  }

  private Real curvature(int j) {
    return hessian[j][j].over(problem.units[j].squared());
  }

  /** Returns the step to the minimum over what is not held. */
  private Real[] direction() {
    int follower = follower();
    Real[][] basis =
        IntStream.range(0, y.length)
            .filter(j -> side[j] != 0 && j != follower)
            .mapToObj(j -> edge(j, follower))
            .toArray(Real[][]::new);
    if (basis.length == 0) {
      return Reals.vector(y.length, j -> Real.ZERO);
    }
    Real[][] reduced =
        Reals.matrix(basis.length, k -> Reals.times(basis, Reals.times(hessian, basis[k])));
    Real[] descent = Reals.times(basis, Reals.vector(y.length, j -> slope(j).negate()));
    return Reals.transposeTimes(basis, Reals.solve(reduced, descent));
  }

  private Real[] edge(int j, int follower) {
    Real[] edge = Reals.vector(y.length, k -> k == j ? Real.ONE : Real.ZERO);
    if (follower >= 0) {
      edge[follower] = normal(j).over(normal(follower)).negate();
    }
    return edge;
  }

  /** Takes the step and returns true, or stops at the first obstacle and holds it. */
  private boolean advance(Real[] step) {
    Real length = Real.ONE;
    int obstacle = -1;
    for (int j = 0; j < y.length; j++) {
      double end = end(j, step[j].signum());
      if (step[j].signum() != 0 && Double.isFinite(end)) {
        Real room = Real.of(end, problem.digits).minus(y[j]).over(step[j]);
        if (room.below(length)) {
          length = room;
          obstacle = j;
        }
      }
    }
    Real growth = Reals.sum(y.length, j -> normal(j).times(step[j]));
    if (!onFace && problem.restrictions.hasRadius() && growth.signum() > 0) {
      Real room = Real.of(problem.restrictions.radius).minus(problem.l1Norm(y)).over(growth);
      if (room.below(length)) {
        onFace = true;
        move(step, room.max(Real.ZERO));
        return false;
      }
    }
    move(step, length.max(Real.ZERO));
    if (obstacle >= 0) {
      y[obstacle] = Real.of(end(obstacle, step[obstacle].signum()), problem.digits);
      side[obstacle] = 0;
    }
    return obstacle < 0;
  }

  /** Returns the next bound or kink of an unknown that moves this way. */
  private double end(int j, int way) {
    double bound = way > 0 ? problem.upper(j) : problem.lower(j);
    return kinked(j) && way * side[j] < 0 && way * bound > 0 ? 0 : bound;
  }

  private void move(Real[] step, Real length) {
    System.arraycopy(Reals.plus(y, length, step), 0, y, 0, y.length);
    gradient = Reals.plus(gradient, length, Reals.times(hessian, step));
  }

  /** Lets go of one constraint whose multiplier has the wrong sign; false if there is none. */
  private boolean release() {
    int follower = follower();
    Real multiplier = follower < 0 ? Real.ZERO : slope(follower).over(normal(follower)).negate();
    if (!simplex && multiplier.signum() < 0) {
      onFace = false;
      return true;
    }
    Real price = multiplier.plus(Real.of(problem.restrictions.l1));
    for (int j = 0; j < y.length; j++) {
      for (int way = -1; way <= 1 && side[j] == 0; way += 2) {
        int newSide = y[j].signum() == 0 ? way : y[j].signum();
        Real toll = price.times(problem.units[j]).times(newSide);
        Real noise = toll.abs().times(Real.tenTo(15 - problem.digits));
        if (!isAt(j, way > 0 ? problem.upper(j) : problem.lower(j))
            && gradient[j].plus(toll).times(way).plus(noise).signum() < 0) {
          side[j] = newSide;
          return true;
        }
      }
    }
    return false;
  }
}
