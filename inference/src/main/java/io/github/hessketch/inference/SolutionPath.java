package io.github.hessketch.inference;

import io.github.hessketch.inference.internal.penalty.NoPenalty;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.support.Memory;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * Solves related problems one after another, handing on the design, the metric and the last
 * solution.
 */
final class SolutionPath {
  private final Settings settings;
  private final boolean commonScale;
  private @Nullable Design design;
  private @Nullable Metrics metrics;
  private @Nullable Point neighbour;

  SolutionPath(List<Problem> problems, Settings settings) {
    this.settings = settings;
    boolean coupled = false;
    for (Problem problem : problems) {
      Problem first = problems.get(0);
      if (!problem.rows().equals(first.rows()) || problem.hasIntercept() != first.hasIntercept()) {
        throw new InvalidInputException(
            "the problems of a path must come from one problem, changing only radii, penalties and ridges");
      }
      coupled |= problem.terms().couplesOutputs();
    }
    commonScale = coupled;
  }

  Solution solve(Problem problem) {
    Progress progress = new Progress();
    Objective objective = null;
    try {
      if (design == null) {
        requireMemory(problem.rows());
        design = new Design(problem, commonScale, settings.threads());
      }
      objective = new Objective(design, problem.terms(), settings.threads(), progress);
      if (metrics == null) {
        metrics = new Metrics(objective, settings, progress);
      }
      metrics.continueWith(objective, progress);
      Iteration.Outcome outcome = iteration(objective, metrics, progress).run(neighbour);
      neighbour = outcome.status() == Status.CONVERGED ? outcome.point() : null;
      return solution(objective, outcome, progress);
    } catch (CancellationException e) {
      Point best = objective == null ? null : objective.best();
      return objective == null || best == null
          ? interruptedAtStart(problem, progress)
          : solution(
              objective, new Iteration.Outcome(Status.INTERRUPTED, best, Double.NaN), progress);
    }
  }

  /** Partial sums, the factor and their copies are all d x d. */
  private static void requireMemory(RowSource rows) {
    long order = (long) rows.columns() + rows.outputs();
    if (order > 1000) {
      Memory.require(
          order > 1 << 24 ? Long.MAX_VALUE : 8 * 6 * order * order,
          "a problem with " + order + " columns in A and B");
    }
  }

  private Iteration iteration(Objective objective, Metrics metrics, Progress progress) {
    if (settings.unitSteps()) {
      return new UnitStepIhs(objective, metrics, settings, progress);
    }
    return objective.design.quadratic() && objective.penalty instanceof NoPenalty
        ? new Refinement(objective, metrics, settings, progress)
        : new NewtonSketch(objective, metrics, settings, progress);
  }

  private Solution solution(Objective objective, Iteration.Outcome outcome, Progress progress) {
    Metrics used = Objects.requireNonNull(metrics);
    boolean converged = outcome.status() == Status.CONVERGED;
    if (converged) {
      progress.warnIfLimitedByRounding(outcome.error(), settings.tolerance());
    }
    Point point = outcome.point();
    // The gap assumes that the intercept is optimal.
    double gap =
        converged || objective.design.free == 0 ? objective.reportedGap(point) : Double.NaN;
    Solution.Quality quality =
        new Solution.Quality(
            outcome.status(), objective.reportedValue(point), gap, outcome.error(), used.rank());
    return new Solution(
        objective.design.coefficients(point.x),
        objective.design.loss,
        quality,
        used.name(),
        progress.stop());
  }

  private static Solution interruptedAtStart(Problem problem, Progress progress) {
    int outputs = problem.rows().outputs();
    Coefficients zeros =
        new Coefficients(
            new double[outputs][problem.rows().columns()],
            new double[problem.hasIntercept() ? outputs : 0]);
    Solution.Quality unknown =
        new Solution.Quality(Status.INTERRUPTED, Double.NaN, Double.NaN, Double.NaN, 0);
    return new Solution(zeros, problem.loss(), unknown, "none", progress.stop());
  }
}
