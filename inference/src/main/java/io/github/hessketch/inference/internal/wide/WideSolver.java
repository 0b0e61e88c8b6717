package io.github.hessketch.inference.internal.wide;

import io.github.hessketch.inference.Status;
import io.github.hessketch.inference.internal.SolveOptions;
import io.github.hessketch.inference.internal.certificate.Outcome;
import io.github.hessketch.inference.internal.iteration.Driver;
import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.inference.internal.penalty.Penalty;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.linalg.internal.support.Memory;
import org.jspecify.annotations.Nullable;

/** Chooses a way to solve without a dense factor of all columns, where there is one that pays. */
public final class WideSolver {
  /**
   * How a solve ended.
   *
   * @param rank an upper bound on that of A
   * @param sketch the name of the last sketch, or "none"
   */
  public record Result(Outcome outcome, int rank, String sketch) {}

  /** Up to this many columns a factor takes milliseconds. */
  private static final int NARROW = 500;

  /** Either way takes about this many passes on data that suits it. */
  private static final int USUAL_PASSES = 200;

  /** A factorisation does about this many multiply-adds while a pass reads one entry. */
  private static final double FACTORING_SPEED = 16;

  private WideSolver() {}

  /**
   * Solves a wide problem, from the optimum of a neighbour if there is one. Returns null if a dense
   * factor should solve it, and throws if none fits.
   */
  public static @Nullable Result solve(
      Objective objective, SolveOptions options, double @Nullable [][] start) {
    RowSource rows = objective.problem.original;
    int d = rows.columns();
    if (d > NARROW && !options.unitSteps()) {
      boolean fits = Memory.fits(factorBytes(d, rows.outputs()));
      double moving = rows.sumOverhead() * d * d / entriesOfPass(rows);
      double budget = fits ? passesOfCholesky(rows, d) + moving : Double.POSITIVE_INFINITY;
      if (objective.penalty instanceof Penalty.Sparse sparse
          && (budget > USUAL_PASSES || d > rows.rows())
          && sparse.restsAtZero(objective.ridges.length)) {
        return new WorkingSet(objective, sparse, options).solve(start);
      }
      boolean named = options.direct() || options.sketch() != null;
      if ((!fits || (budget > USUAL_PASSES && !named)) && RidgeNewton.suits(objective)) {
        if (named) {
          objective.log.warn(
              "a dense factor of this many columns does not fit in memory, so conjugate gradients"
                  + " were used in place of the sketch or direct solve");
        }
        Outcome outcome =
            Driver.run(new RidgeNewton(objective.problem, budget, start), objective, options, null);
        if (!fits || outcome.status() != Status.STALLED) {
          return new Result(outcome, d, "none");
        }
      }
    }
    requireFactor(d, rows.outputs(), "A has " + d + " columns", advice(objective, options));
    return null;
  }

  private static String advice(Objective objective, SolveOptions options) {
    if (objective.smooth() && Vectors.largest(objective.ridges) == 0) {
      return "add a ridge or an l1 penalty, which need no such factor";
    } else if (options.unitSteps()) {
      return "do without unit steps, which always need one";
    } else if (objective.smooth()) {
      return "fit an intercept in place of the constant column, which has no standardised ridge";
    }
    return "use a ridge alone, or terms that let coefficients rest at 0: an l1 penalty, an l1 ball,"
        + " the simplex or bounds at 0";
  }

  /** Returns the time of a Cholesky factorisation of some columns, in passes over all. */
  static double passesOfCholesky(RowSource rows, double columns) {
    return columns * columns * columns / 6 / FACTORING_SPEED / entriesOfPass(rows);
  }

  private static double entriesOfPass(RowSource rows) {
    return rows.nonzeros() + rows.rows() + rows.passOverhead();
  }

  /** Partial sums, the factor and their copies are all d x d. */
  private static double factorBytes(double columns, int outputs) {
    return 8 * 6 * (columns + outputs) * (columns + outputs);
  }

  /** Throws unless a dense factor fits, with a fact that says why one is needed and another way. */
  public static void requireFactor(int columns, int outputs, String fact, String advice) {
    double bytes = factorBytes(columns, outputs);
    if (columns + (long) outputs > 2 * NARROW && !Memory.fits(bytes)) {
      String also = outputs > 1 ? " and B has " + outputs : "";
      throw new InvalidInputException(
          Memory.shortage(bytes, fact + also + ", whose dense factor") + "; or " + advice);
    }
  }
}
