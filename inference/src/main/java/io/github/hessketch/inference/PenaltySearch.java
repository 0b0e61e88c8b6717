package io.github.hessketch.inference;

import io.github.hessketch.inference.internal.Coefficients;
import io.github.hessketch.inference.internal.SolveOptions;
import io.github.hessketch.inference.internal.objective.ColumnDeviations;
import io.github.hessketch.inference.internal.objective.ScaledProblem;
import io.github.hessketch.inference.internal.validation.FoldProblem;
import io.github.hessketch.inference.internal.validation.FoldReduction;
import io.github.hessketch.inference.internal.validation.Folds;
import io.github.hessketch.inference.internal.validation.HeldOutCurve;
import io.github.hessketch.inference.internal.validation.PenaltyGrid;
import io.github.hessketch.inference.internal.validation.WeightedFold;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.support.Memory;
import io.github.hessketch.linalg.internal.support.Threads;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.function.DoubleConsumer;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** One run of a {@link PenaltyTuner}: the path in each fold, and then the final fit. */
final class PenaltySearch {
  /** Folds only rank penalties, whose held-out losses differ by far more than this. */
  private static final double FOLD_TOLERANCE = 1e-6;

  /** The term whose weight is sought. */
  enum Varied {
    L1_PENALTY,
    RIDGE
  }

  private final Problem problem;
  private final Varied varied;
  private final Solver solver;
  private final int threads;
  private final ScaledProblem whole;
  private final Folds folds;
  private final double[] weights;
  private final double[] penalties;
  private final HeldOutCurve curve;
  private final Map<Status, Integer> endings = new TreeMap<>();

  PenaltySearch(Problem problem, Varied varied, Solver solver, int count, double[] given) {
    this.varied = varied;
    this.solver = solver;
    threads = solver.options().threads();
    if (count > problem.rows().rows()) {
      throw new InvalidInputException(
          count + " folds need as many rows, but A has " + problem.rows().rows());
    }
    whole =
        new ScaledProblem(
            problem.rows(), Loss.smooth(problem.loss()), problem.hasIntercept(), false, threads);
    folds = new Folds(count, solver.options().seed());
    weights = folds.weights(problem.rows(), threads);
    if (Arrays.stream(weights).filter(weight -> weight > 0).count() < 2) {
      throw new InvalidInputException("too few rows have a weight above 0 to hold any out");
    }
    double[] deviations = ColumnDeviations.of(problem.rows(), threads);
    // With one σ for all folds, a penalty means the same in each and in the final fit.
    this.problem = problem.isStandardized() ? problem.standardizedBy(deviations) : problem;
    PenaltyGrid grid = new PenaltyGrid(whole, deviations, problem.isStandardized(), threads);
    penalties =
        given.length > 0 ? given : varied == Varied.RIDGE ? grid.ridges() : grid.l1Penalties();
    curve = new HeldOutCurve(weights, penalties.length);
  }

  CrossValidation run(DoubleConsumer listener) {
    // Terms that do not go together are refused before the work.
    Arrays.stream(penalties).forEach(penalty -> withPenalties(problem, penalty, 1));
    listener.accept(0);
    DMatrixRMaj sum = newPath();
    if (FoldReduction.pays(whole, folds)) {
      List<FoldProblem> reduced = FoldReduction.of(whole, folds, threads);
      SolveOptions options = foldOptions(Solver.builder().direct().threads(1).build().options());
      DMatrixRMaj[] paths = new DMatrixRMaj[folds.count()];
      Arrays.setAll(paths, fold -> newPath());
      Threads.forEach(
          paths.length, threads, k -> solveFold(k, reduced.get(k), options, paths[k], listener));
      Arrays.stream(paths).forEach(path -> CommonOps_DDRM.addEquals(sum, path));
    } else {
      SolveOptions options = foldOptions(solver.options());
      for (int k = 0; k < folds.count(); k++) {
        solveFold(k, new WeightedFold(whole, folds, k, threads), options, sum, listener);
      }
    }
    CommonOps_DDRM.divide(sum, folds.count());
    Solution fit = solver.solve(withPenalties(problem, penalties[curve.best()], 1));
    return new CrossValidation(penalties, curve, sum, fit, warnings());
  }

  private DMatrixRMaj newPath() {
    int coefficients = problem.rows().columns() * problem.rows().outputs();
    return Memory.matrix(penalties.length, coefficients, "the path's coefficients");
  }

  /** Takes the way of solving from {@code method}, and the limits from the user's solver. */
  private SolveOptions foldOptions(SolveOptions method) {
    SolveOptions own = solver.options();
    return new SolveOptions(
        method.sketch(),
        method.direct(),
        method.guard(),
        method.unitSteps(),
        Math.max(FOLD_TOLERANCE, own.tolerance()),
        own.maxIterations(),
        method.threads(),
        own.seed(),
        null);
  }

  /** Solves the path without one fold, and adds its coefficients to {@code sum}. */
  private void solveFold(
      int k, FoldProblem fold, SolveOptions options, DMatrixRMaj sum, DoubleConsumer listener) {
    Problem training = problem.withRows(fold.rows(), fold.intercept());
    double share = 1 - weights[k] / Arrays.stream(weights).sum();
    List<Problem> steps =
        Arrays.stream(penalties)
            .mapToObj(penalty -> withPenalties(training, penalty, share))
            .toList();
    PathSolver path = new PathSolver(steps, options, false);
    for (int step = 0; step < steps.size(); step++) {
      Solution solution = path.solve(steps.get(step), null);
      if (solution.status() == Status.INTERRUPTED) {
        throw new CancellationException("interrupted");
      }
      Coefficients fit = solution.fit();
      curve.set(step, k, fold.heldOutLoss(fit));
      double[] x = fit.matrix().data;
      for (int j = 0; j < x.length; j++) {
        sum.add(step, j, x[j]);
      }
      count(solution.status(), listener);
    }
  }

  /**
   * A loss is a sum, so on a share of the weight the same balance takes that share of each penalty.
   */
  private Problem withPenalties(Problem rows, double penalty, double share) {
    double l1Weight = varied == Varied.L1_PENALTY ? penalty : problem.terms().l1Weight();
    double ridge = varied == Varied.RIDGE ? penalty : problem.terms().ridge();
    return rows.withL1Penalty(share * l1Weight).withRidge(share * ridge);
  }

  private synchronized void count(Status status, DoubleConsumer listener) {
    endings.merge(status, 1, Integer::sum);
    double done = endings.values().stream().mapToInt(Integer::intValue).sum();
    listener.accept(done / penalties.length / folds.count());
  }

  private List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    endings.forEach(
        (status, count) -> {
          if (status != Status.CONVERGED) {
            warnings.add(
                count
                    + " of the folds' solves did not converge ("
                    + status.name().toLowerCase(Locale.ROOT)
                    + "); their best iterates were judged");
          }
        });
    int last = penalties.length - 1;
    if (last > 0 && curve.best() == last && penalties[last] > 0) {
      warnings.add("the weakest penalty that was tried did best, so a weaker one may do better");
    }
    return warnings;
  }
}
