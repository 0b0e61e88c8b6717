package io.github.hessketch.inference.sweep;

import java.util.Arrays;

/**
 * Newton's method in high precision, with each model minimised exactly.
 *
 * <p>A point is accepted when the model's minimiser moves no prediction by more than 1e-18 of its
 * typical size: the curvatures then hold, so that minimiser meets the optimality conditions to the
 * square of that. The start only affects the time.
 *
 * <p>A faint damping makes every model strictly convex. It could hide a direction in which the loss
 * is flatter still, so the test must also pass with the gradient shaken, by enough to move any such
 * direction far. That rules out minimisers whose predictions are not unique, too.
 */
final class NewtonOracle {
  private static final int STILL_DIGITS = 18;

  /** The shake is this far below the damping: it moves a flat direction by 1e-10. */
  private static final int SHAKE_DIGITS = 10;

  /** The digits of a still step, less the shake's, and 37 for a squared condition number. */
  private static final int DAMPING_DIGITS = 45;

  private static final int MOST_STEPS = 60;

  private final ExactProblem problem;
  private final Balance balance;
  private final Real damping;
  private Real[] x;

  private NewtonOracle(HardProblem source, int output, Balance balance, int depth, Real[] start) {
    this.balance = balance;
    // Rounding in the largest row's part of the Hessian stays 15 digits below the damping.
    problem = new ExactProblem(source, output, depth + 15 + 2 * balance.spread);
    damping = Real.tenTo(-depth);
    x = start;
  }

  /** Returns a minimiser of a problem that has one, or throws {@link Undecided}. */
  static ExactPoint minimise(HardProblem source, int output, Balance balance, double[] start) {
    int depth =
        DAMPING_DIGITS
            + balance.spread
            + (source.weights == null ? 0 : Balance.span(source.weights));
    Real[] first = Arrays.stream(start).mapToObj(Real::of).toArray(Real[]::new);
    NewtonOracle oracle = new NewtonOracle(source, output, balance, depth, first);
    try {
      return oracle.descend();
    } catch (Undecided e) {
      return new NewtonOracle(source, output, balance, depth + 110, oracle.x).descend();
    }
  }

  private ExactPoint descend() {
    Real still = problem.typical.times(Real.tenTo(-STILL_DIGITS));
    for (int step = 0; step < MOST_STEPS; step++) {
      x = problem.feasible(x);
      ExactPoint point = new ExactPoint(problem, x);
      Real floor = point.stiffness().times(damping);
      Real[][] hessian =
          Reals.plusDiagonal(
              point.hessian(), j -> floor.times(Real.of(balance.columns[j]).squared()));
      Real[] next = modelMinimiser(point.gradient, hessian);
      Real[] change = Reals.times(problem.a, Reals.minus(next, x));
      if (Reals.largest(change).below(still)) {
        Real[] shaken = modelMinimiser(shaken(point.gradient, floor), hessian);
        if (!Reals.largest(Reals.times(problem.a, Reals.minus(shaken, next))).below(still)) {
          throw new Undecided("the objective is flat around its minimum");
        }
        return new ExactPoint(problem, problem.feasible(next));
      }
      x =
          Reals.largest(change).toDouble() <= problem.loss.reach()
              ? next
              : new ExactLine(point, next, change).lowPoint();
    }
    throw new Undecided("Newton's method does not settle");
  }

  private Real[] modelMinimiser(Real[] gradient, Real[][] hessian) {
    return problem.restrictions.round()
        ? BallModel.minimise(problem, x, gradient, hessian)
        : PolyhedralModel.minimise(problem, x, gradient, hessian);
  }

  /** Adds a random combination of the rows, which leaves the null space of A alone. */
  private Real[] shaken(Real[] gradient, Real floor) {
    Dice dice = new Dice(0);
    Real[] pushes =
        Reals.vector(problem.a.length, i -> Real.of(dice.uniform(-1, 1) / balance.rows[i]));
    Real strength = floor.times(problem.typical).times(Real.tenTo(-SHAKE_DIGITS));
    return Reals.plus(gradient, strength, Reals.transposeTimes(problem.a, pushes));
  }
}
