package io.github.hessketch.inference.internal.wide;

import io.github.hessketch.inference.Status;
import io.github.hessketch.inference.internal.SolveOptions;
import io.github.hessketch.inference.internal.certificate.Outcome;
import io.github.hessketch.inference.internal.iteration.Driver;
import io.github.hessketch.inference.internal.objective.EvaluatedPoint;
import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.inference.internal.penalty.Penalty;
import io.github.hessketch.inference.internal.preconditioner.CostModel;
import io.github.hessketch.inference.internal.sparse.SparseSolver;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.linalg.internal.support.Memory;
import java.util.Arrays;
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

  /** On a path, reading only the active columns pays from this many columns on. */
  private static final int NARROW_ON_PATH = 100;

  private final SolveOptions options;
  private final int steps;
  private SparseSolver sparseSolver = new SparseSolver();
  private @Nullable WorkingSet workingSet;

  /** Serves a path of this many steps, all on the same rows. */
  public WideSolver(SolveOptions options, int steps) {
    this.options = options;
    this.steps = steps;
  }

  /**
   * Solves the next step. Returns null if a dense factor should solve it, and throws if none fits.
   *
   * @param last the optimum of the step before
   * @param guess a point that is probably near the optimum
   */
  public @Nullable Result solve(
      Objective objective, @Nullable EvaluatedPoint last, double @Nullable [][] guess) {
    RowSource rows = objective.problem.original;
    int d = rows.columns();
    WorkingSet earlier = last == null ? null : workingSet;
    workingSet = null;
    boolean wide = d > NARROW && !options.unitSteps();
    // Under the squared loss, a path's steps share their passes anyway.
    boolean longPath = steps > 2 && !objective.problem.quadratic() && d >= NARROW_ON_PATH;
    if ((wide || longPath) && sparseSolver.suits(objective, options)) {
      Outcome outcome = sparseSolver.solve(objective, options, last, guess);
      if (outcome != null) {
        long height =
            Vectors.largest(objective.ridges) > 0 ? d : rows.rows() - objective.problem.free;
        return new Result(outcome, (int) Math.min(d, height), "none");
      }
    }
    boolean fits = Memory.fits(factorBytes(d, rows.outputs()));
    double moving = rows.sumOverhead() * d * d / CostModel.entriesOfPass(rows);
    double budget = fits ? CostModel.passesOfCholesky(rows, d) + moving : Double.POSITIVE_INFINITY;
    if (objective.penalty instanceof Penalty.Sparse sparse
        && ((wide && (budget > USUAL_PASSES || d > rows.rows()))
            || (longPath && passesOverFew(rows, guess)))
        && sparse.canStayAtZero(objective.ridges.length)) {
      WorkingSet set = new WorkingSet(objective, sparse, options, steps > 1, earlier);
      workingSet = set;
      return set.solve(guess);
    }
    boolean named = options.direct() || options.sketch() != null;
    if (wide && (!fits || (budget > USUAL_PASSES && !named)) && RidgeNewton.suits(objective)) {
      if (named) {
        objective.log.warn(
            "a dense factor of this many columns does not fit in memory, so conjugate gradients"
                + " were used in place of the sketch or direct solve");
      }
      Outcome outcome =
          Driver.run(new RidgeNewton(objective.problem, budget, guess), objective, options, null);
      if (!fits || outcome.status() != Status.STALLED) {
        return new Result(outcome, d, "none");
      }
    }
    requireFactor(d, rows.outputs(), "A has " + d + " columns", advice(objective, options));
    return null;
  }

  /** Drops the copies of columns that it keeps for later steps. */
  public void release() {
    sparseSolver = new SparseSolver();
    workingSet = null;
  }

  /**
   * Returns whether a path's step should pass over a copy of its active columns alone, although a
   * factor of all would be cheap.
   */
  private boolean passesOverFew(RowSource rows, double @Nullable [][] guess) {
    long active = guess == null ? 0 : Arrays.stream(guess[0]).filter(value -> value != 0).count();
    return options.sketch() == null
        && !rows.sparse()
        && rows.randomAccess()
        && 2 * active < rows.columns();
  }

  private static String advice(Objective objective, SolveOptions options) {
    if (objective.smooth() && Vectors.largest(objective.ridges) == 0) {
      return "add a ridge or an l1 penalty, which need no such factor";
    } else if (options.unitSteps()) {
      return "do without unit steps, which always need one";
    } else if (objective.smooth()) {
      return "give every column a ridge: use penalty factors above 0, and an intercept in place of the"
          + " constant column, which has no standardised ridge";
    }
    return "use a ridge alone, or terms that keep most coefficients at 0: an l1 penalty, an l1 ball,"
        + " the simplex or bounds at 0";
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
