package io.github.hessketch.inference.sweep;

import io.github.hessketch.inference.Guard;
import io.github.hessketch.inference.HessianRegression;
import io.github.hessketch.inference.Solution;
import io.github.hessketch.inference.Status;
import io.github.hessketch.inference.sweep.Attempt.Way;
import io.github.hessketch.inference.sweep.Ruling.Setup;
import io.github.hessketch.inference.sweep.Statement.Holder;
import io.github.hessketch.models.Sketch;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** Solves A'Az = y on a problem's matrix, and checks the error that is reported. */
final class HessianTrial {
  /** Ample for A'A, whose eigenvalues may span 1e120 from the columns and 1e74 from the rows. */
  private static final int DIGITS = 340;

  private static final Real DAMPING = Real.tenTo(-260);

  private final HardProblem plain;
  private final Dice dice;
  private final Real[][] gram;
  private final boolean fullRank;
  private final double[] y;

  private HessianTrial(HardProblem problem) {
    plain = new HardProblem(problem.number);
    plain.a = problem.a;
    fullRank = new Balance(plain).clearRank(plain) == plain.columns();
    dice = new Dice(~problem.number);
    Real[][] a = plain.exactRows(DIGITS);
    gram = Reals.gram(a, Reals.vector(a.length, i -> Real.ONE));
    Real[] noise = Reals.vector(a.length, i -> Real.of(dice.gaussian()));
    y =
        dice.chance(0.5)
            ? Reals.toDoubles(Reals.transposeTimes(a, noise))
            : Dice.vector(plain.columns(), j -> dice.gaussian());
  }

  /** Returns no rulings if the matrix's rank is in doubt. */
  static List<Ruling> run(HardProblem problem) {
    try {
      HessianTrial trial = new HessianTrial(problem);
      return List.of(trial.solve(false), trial.solve(true));
    } catch (Undecided e) {
      return List.of();
    }
  }

  private Ruling solve(boolean stableSteps) {
    double tolerance = dice.among(1e-10, 1e-10, 1e-3, 0);
    Way way =
        dice.pick(Way.COUNTSKETCH, Way.OTHER_RANDOM, Way.RESCALED, Way.UNEVEN, Way.UNIT_STEPS);
    Sketch sketch = Attempt.sketch(plain, way, dice);
    HessianRegression.Builder solver =
        HessianRegression.builder()
            .threads(1)
            .tolerance(tolerance)
            .sketch(sketch)
            .guard(dice.pick(Guard.ESTIMATE, Guard.ESTIMATE, Guard.OFF));
    if (stableSteps) {
      solver.stableSteps().maxIterations(300);
    }
    String call =
        String.format(
            Locale.ROOT,
            "HESSIAN %s tol=%.0e %s",
            stableSteps ? "stable" : "cg",
            tolerance,
            sketch.name());
    Solution solution;
    try {
      solution = solver.build().solve(Statement.matrix(plain.a, dice.pick(Holder.values())), y);
    } catch (RuntimeException | AssertionError e) {
      return Ruling.ofFailure(call, Setup.HESSIAN, e);
    }
    double error = error(solution.x());
    return new Ruling(
        call,
        Setup.HESSIAN,
        solution.status() == Status.CONVERGED
            ? Finding.ofConverged(solution, tolerance, error)
            : Finding.GAVE_UP,
        String.format(
            Locale.ROOT,
            "%s after %d, error %.2e, stated %.2e",
            solution.status(),
            solution.iterations(),
            error,
            solution.estimatedError()),
        () ->
            "y = %s%nz = %s%n%s"
                .formatted(Arrays.toString(y), Arrays.toString(solution.x()), solution));
  }

  /** Returns ‖A'Az − y‖ / ‖y‖, without the part of y that is outside the range of A'A. */
  private double error(double[] z) {
    Real[] wanted = Reals.of(y, DIGITS);
    Real[] residual = Reals.minus(Reals.times(gram, Reals.of(z, DIGITS)), wanted);
    if (!fullRank) {
      Real damping = Reals.sum(y.length, j -> gram[j][j]).times(DAMPING).max(DAMPING.squared());
      residual = Reals.times(gram, Reals.solve(Reals.plusDiagonal(gram, j -> damping), residual));
    }
    Real size = Reals.dot(wanted, wanted);
    return size.signum() == 0 ? 0 : Reals.dot(residual, residual).over(size).sqrt().toDouble();
  }
}
