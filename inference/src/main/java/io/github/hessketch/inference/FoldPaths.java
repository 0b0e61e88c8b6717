package io.github.hessketch.inference;

import io.github.hessketch.inference.internal.Coefficients;
import io.github.hessketch.inference.internal.SolveOptions;
import io.github.hessketch.inference.internal.objective.ScaledProblem;
import io.github.hessketch.inference.internal.validation.FoldProblem;
import io.github.hessketch.inference.internal.validation.FoldReduction;
import io.github.hessketch.inference.internal.validation.Folds;
import io.github.hessketch.inference.internal.validation.HeldOutStep;
import io.github.hessketch.inference.internal.validation.WeightedFold;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.linalg.internal.support.Threads;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/** Solves paths with each tested fold held out, and scores every step on that fold's rows. */
final class FoldPaths {
  /** Folds only rank penalties, whose held-out losses differ by far more than this. */
  private static final double FOLD_TOLERANCE = 1e-6;

  private final List<FoldProblem> problems = new ArrayList<>();
  private final double[] trainingShares;
  private final SolveOptions options;
  private final int foldsAtOnce;
  private final AtomicInteger passes = new AtomicInteger();
  private final boolean reduced;

  /**
   * {@code trainingShares} has, for each tested fold, the share of the weight that is outside it.
   * No step has less than {@code leastRidges} on any coordinate.
   */
  FoldPaths(
      ScaledProblem whole,
      Folds folds,
      double[] trainingShares,
      double[] leastRidges,
      SolveOptions own) {
    this.trainingShares = trainingShares;
    // Several folds repay their Gram matrices, but a single one may be faster with a named sketch.
    reduced = FoldReduction.pays(whole, folds) && (folds.tested() > 1 || own.sketch() == null);
    if (reduced) {
      double[] ridges =
          Vectors.times(Arrays.stream(trainingShares).min().orElseThrow(), leastRidges);
      problems.addAll(FoldReduction.of(whole, folds, ridges, own.threads()));
      passes.set(1);
    } else {
      IntStream.range(0, folds.tested())
          .forEach(k -> problems.add(new WeightedFold(whole, folds, k, own.threads())));
    }
    foldsAtOnce = reduced ? own.threads() : 1;
    SolveOptions method = reduced ? Solver.builder().direct().threads(1).build().options() : own;
    options =
        new SolveOptions(
            method.sketch(),
            method.direct(),
            method.guard(),
            method.unitSteps(),
            Math.max(FOLD_TOLERANCE, own.tolerance()),
            own.maxIterations(),
            method.threads(),
            own.seed(),
            null,
            own.deadline());
  }

  /**
   * Solves the steps in every tested fold. It may be called again with further steps.
   *
   * @param steps problems on all rows, which differ only in their penalties
   * @param solved is run after each solve, perhaps on several threads at once
   */
  List<HeldOutStep> solve(List<Problem> steps, Runnable solved) {
    return solve(steps, problems.size(), solved);
  }

  /** The same in the first {@code count} folds alone. */
  List<HeldOutStep> solve(List<Problem> steps, int count, Runnable solved) {
    List<HeldOutStep> results = steps.stream().map(s -> new HeldOutStep(count)).toList();
    Threads.forEach(count, foldsAtOnce, k -> solveFold(k, steps, results, solved));
    return results;
  }

  /** Returns the passes over A so far. */
  int passes() {
    return passes.get();
  }

  private void solveFold(int k, List<Problem> steps, List<HeldOutStep> results, Runnable solved) {
    FoldProblem fold = problems.get(k);
    Problem rows = steps.get(0).withRows(fold.rows(), fold.intercept());
    // A loss is a sum, so on a share of the weight the same balance takes that share of each
    // penalty.
    List<Problem> own =
        steps.stream().map(step -> rows.with(step.terms().scaled(trainingShares[k]))).toList();
    PathSolver path = new PathSolver(own, options, false);
    List<Solution> solutions = new ArrayList<>();
    while (solutions.size() < own.size()) {
      Solution solution = path.solveNext(null);
      if (solution.status() == Status.INTERRUPTED) {
        throw new CancellationException("interrupted");
      }
      solutions.add(solution);
      passes.addAndGet(reduced ? 0 : solution.passes());
      solved.run();
    }
    List<Coefficients> fits = solutions.stream().map(Solution::fit).toList();
    double[] losses = fold.heldOutLosses(fits);
    passes.addAndGet(reduced ? 0 : 1);
    for (int step = 0; step < losses.length; step++) {
      results
          .get(step)
          .set(k, solutions.get(step).status(), fold.model(fits.get(step)), losses[step]);
    }
  }
}
