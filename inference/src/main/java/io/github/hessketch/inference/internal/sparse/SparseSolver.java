package io.github.hessketch.inference.internal.sparse;

import io.github.hessketch.inference.internal.Roundoff;
import io.github.hessketch.inference.internal.SolveLog;
import io.github.hessketch.inference.internal.SolveOptions;
import io.github.hessketch.inference.internal.certificate.Outcome;
import io.github.hessketch.inference.internal.objective.EvaluatedPoint;
import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.inference.internal.objective.ScaledProblem;
import io.github.hessketch.inference.internal.preconditioner.CostModel;
import io.github.hessketch.inference.internal.terms.SeparableTerms;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.pass.GramPass;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Solves the steps of a path by {@link SparseNewton}, on one copy of the columns. */
public final class SparseSolver {
  /** A solve takes about this many passes. */
  private static final double USUAL_PASSES = 40;

  /** It gives up after this many, or later if a dense factor of its working set is costly. */
  private static final double PATIENCE = 10 * USUAL_PASSES;

  /** With its Newton steps and its active set, a dense solve costs as many factorisations. */
  private static final double DENSE_FACTORS = 20;

  /** Conjugate gradients that have not converged after this many passes never will. */
  private static final double MOST_PASSES = 20_000;

  /** What one solve leaves to the next. */
  static final class Memo {
    @Nullable WorkingHessian hessian;

    /** A bound on how far any prediction has moved since that Hessian was made. */
    double moved;

    /** The model's residual at which the error was last seen to equal a tolerance of 1. */
    double residualPerTolerance;

    private int counted;

    /** Adds the whole passes that no log has counted yet. */
    void countPasses(SolveLog log, SparseColumns columns) {
      int passes = (int) Math.ceil(columns.passes());
      log.countPasses(passes - counted);
      counted = passes;
    }
  }

  private final Memo memo = new Memo();
  private @Nullable SparseColumns columns;
  private boolean failed;

  /** Returns whether it can take this problem, and is likely to be the fastest way. */
  public boolean suits(Objective objective, SolveOptions options) {
    ScaledProblem problem = objective.problem;
    RowSource rows = problem.rows;
    boolean able =
        rows.outputs() == 1
            && GramPass.scatters(rows)
            && SparseColumns.fits(rows)
            && (problem.quadratic() || problem.loss.logarithmic())
            && !problem.interceptSeparates()
            && problem.size(0) > 0
            && options.tolerance() >= Roundoff.NEGLIGIBLE;
    if (failed || !able || options.direct() || options.sketch() != null) {
      return false;
    }
    if (!objective.smooth()) {
      return objective.penalty.separable(0, rows.columns()) != null;
    }
    // Only a ridge on every column makes x unique. Then all columns are active, and the method wins
    // where their Gram matrix is cheap and its dense factors are not.
    double factors =
        CostModel.passesOfCholesky(rows, rows.columns())
            * (problem.quadratic() ? 1 : CostModel.NEWTON_FACTORS);
    return Arrays.stream(objective.ridges).skip(problem.free).allMatch(ridge -> ridge > 0)
        && factors > USUAL_PASSES
        && SparseGram.pays(rows.rows(), rows.columns(), rows.nonzeros());
  }

  static double passesOfDenseSolve(RowSource rows, int columns) {
    return Math.min(
        MOST_PASSES, PATIENCE + DENSE_FACTORS * CostModel.passesOfCholesky(rows, columns));
  }

  /**
   * Solves a problem that it suits. Returns null if it gives up, and then suits no later one.
   *
   * @param neighbour the optimum of a neighbouring problem
   * @param guess a point that may be better than that
   */
  public @Nullable Outcome solve(
      Objective whole,
      SolveOptions options,
      @Nullable EvaluatedPoint neighbour,
      double @Nullable [][] guess) {
    ScaledProblem problem = whole.problem;
    SparseColumns copy = columns;
    if (copy == null) {
      copy = new SparseColumns(problem, whole.threads);
      columns = copy;
      // σ and γ are each about 10 on real data. The first verdict corrects this.
      memo.residualPerTolerance = problem.size(0) / 100;
    }
    SeparableTerms terms = Objects.requireNonNull(whole.penalty.separable(0, copy.width));
    SparseObjective objective = new SparseObjective(whole, copy, terms);
    Outcome outcome = null;
    if (copy.ordinary()) {
      SparseNewton newton =
          new SparseNewton(
              objective, options, memo, guess == null ? constantFit(problem) : guess[0]);
      double rise =
          newton.value() - (neighbour == null ? problem.lossAtOrigin() : whole.value(neighbour));
      if (!(rise <= 0) && Roundoff.visible(rise, Math.abs(problem.lossAtOrigin()))) {
        newton =
            new SparseNewton(
                objective, options, memo, (neighbour == null ? problem.origin() : neighbour.x)[0]);
      }
      outcome = newton.solve();
    }
    memo.countPasses(whole.log, copy);
    if (outcome == null) {
      failed = true;
      columns = null;
      memo.hessian = null;
    }
    return outcome;
  }

  /** Returns x = 0 with an intercept that suits the mean target. */
  private static double[] constantFit(ScaledProblem problem) {
    double[] x = problem.origin()[0];
    x[0] = problem.free == 0 ? 0 : problem.loss.start(problem.meanTarget(), problem.meanTarget());
    return x;
  }
}
