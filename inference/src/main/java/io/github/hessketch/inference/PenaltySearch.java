package io.github.hessketch.inference;

import io.github.hessketch.inference.internal.Coefficients;
import io.github.hessketch.inference.internal.objective.ColumnDeviations;
import io.github.hessketch.inference.internal.objective.ScaledProblem;
import io.github.hessketch.inference.internal.terms.TermKind;
import io.github.hessketch.inference.internal.validation.CountWeights;
import io.github.hessketch.inference.internal.validation.FoldReduction;
import io.github.hessketch.inference.internal.validation.Folds;
import io.github.hessketch.inference.internal.validation.GridExtension;
import io.github.hessketch.inference.internal.validation.HeldOutCurve;
import io.github.hessketch.inference.internal.validation.HeldOutStep;
import io.github.hessketch.inference.internal.validation.PenaltyGrid;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.support.Memory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * One run of a {@link PenaltyTuner}. Making it solves the path in each fold, and {@link #finish}
 * then fits all rows with the chosen penalty.
 */
final class PenaltySearch {
  /**
   * The most fits that a search may plan. It allows a thousand folds of an automatic path, and
   * estimates gain nothing from more than about ten.
   */
  private static final long MOST_FITS = 100_000;

  /** A search that reads this many entries, at one pass for each fit, takes ten seconds or more. */
  private static final double LONG_SEARCH = 5e9;

  /** Even the smallest fit takes as long as reading this many entries. */
  private static final double ENTRIES_OF_A_FIT = 5e5;

  private final PenaltyTuner tuner;
  private final TermKind varied;
  private final Problem problem;
  private final Folds folds;
  private final HeldOutCurve curve;
  private final FoldPaths paths;
  private final double[] penalties;
  private final List<HeldOutStep> steps;
  private final List<String> warnings = new ArrayList<>();
  private int fitsDone;

  /** {@code varied} is the l1 penalty or the ridge. */
  PenaltySearch(Problem given, TermKind varied, PenaltyTuner tuner) {
    if (tuner.solver.options().deadline().limits()) {
      throw new InvalidInputException(
          "a search for a penalty cannot have a time limit, since it has no answer before its last"
              + " fold; drop the limit, or give one penalty");
    }
    this.tuner = tuner;
    this.varied = varied;
    RowSource rows = given.rows();
    if (IntStream.range(0, rows.columns()).allMatch(j -> given.terms().factor(j) == 0)) {
      throw new InvalidInputException(
          "every column is unpenalised, so there is no penalty to choose");
    }
    int threads = tuner.solver.options().threads();
    boolean automatic = tuner.penalties.length == 0;
    folds = tuner.folds(rows.rows());
    ScaledProblem whole =
        new ScaledProblem(rows, Loss.smooth(given.loss()), given.hasIntercept(), false, threads);
    curve = new HeldOutCurve(whole, folds, threads);
    double[] deviations =
        automatic || given.isStandardized() ? ColumnDeviations.of(rows, threads) : new double[0];
    // With one σ for all folds, a penalty means the same in each and in the final fit.
    problem = given.isStandardized() ? given.standardizedBy(deviations) : given;
    double[] grid = automatic ? automaticGrid(whole, deviations, threads) : tuner.penalties;
    // This refuses terms that do not go together before the work.
    List<Problem> planned = withEach(grid);
    announce(whole, grid.length);
    CountWeights.warning(rows, threads).ifPresent(warnings::add);

    tuner.listener.accept(0);
    // An automatic grid may be extended, so its penalty has no floor.
    Problem weakest = varied.apply(problem, automatic ? 0 : grid[grid.length - 1]);
    double[] leastRidges =
        weakest.terms().ridges(whole.rows.columns(), whole.free, problem.deviations());
    paths =
        new FoldPaths(whole, folds, curve.trainingShares(), leastRidges, tuner.solver.options());
    List<HeldOutStep> solved = paths.solve(planned, () -> countFit(grid.length));
    if (automatic) {
      GridExtension extension =
          new GridExtension(
              curve, grid, solved, (more, count) -> paths.solve(withEach(more), count, () -> {}));
      extension.run(rows.rows() > rows.columns());
      penalties = extension.penalties();
      steps = extension.steps();
      warnOfEnds(true, extension.isFalling());
    } else {
      penalties = grid;
      steps = solved;
      warnOfEnds(false, grid.length > 1 && grid[grid.length - 1] > 0);
    }
    warnOfEndings();
  }

  private double[] automaticGrid(ScaledProblem whole, double[] deviations, int threads) {
    PenaltyGrid grid =
        new PenaltyGrid(whole, problem.terms(), deviations, problem.isStandardized(), threads);
    return varied == TermKind.RIDGE ? grid.ridges() : grid.l1Penalties(this::fitWithoutPenalties);
  }

  private Coefficients fitWithoutPenalties(int[] columns) {
    Problem part = Problem.of(problem.loss(), problem.rows().select(columns));
    Solver plain = Solver.builder().threads(tuner.solver.options().threads()).build();
    Solution solution = plain.solve(problem.hasIntercept() ? part.withIntercept() : part);
    if (solution.status() == Status.INTERRUPTED) {
      throw new CancellationException("interrupted");
    }
    return solution.fit();
  }

  private List<Problem> withEach(double[] amounts) {
    return Arrays.stream(amounts).mapToObj(amount -> varied.apply(problem, amount)).toList();
  }

  /** Refuses an absurd search, and states the cost of a long one. */
  private void announce(ScaledProblem whole, int gridSize) {
    long fits = (long) folds.tested() * gridSize;
    String size =
        String.format(
            Locale.ROOT,
            "%d %s with %d penalties",
            folds.tested(),
            folds.tested() == 1 ? "split" : "folds",
            gridSize);
    if (fits > MOST_FITS) {
      throw new InvalidInputException(
          String.format(
              Locale.ROOT,
              "cross-validating %s would take %d fits, and the limit is %d; 5 or 10 folds are"
                  + " usually as good",
              size,
              fits,
              MOST_FITS));
    }
    boolean reduced = FoldReduction.pays(whole, folds);
    double columns = whole.original.columns();
    double entries = reduced ? columns * columns : (double) whole.original.nonzeros();
    if (fits * Math.max(entries, ENTRIES_OF_A_FIT) >= LONG_SEARCH) {
      tuner.notes.accept(
          String.format(
              Locale.ROOT,
              "cross-validating %s takes %d fits, each of which reads %.2g numbers at least once;"
                  + " fewer folds or penalties%s are quicker",
              size,
              fits,
              entries,
              folds.tested() > 1 ? ", or a holdout," : ""));
    }
  }

  private synchronized void countFit(int gridSize) {
    fitsDone++;
    tuner.listener.accept((double) fitsDone / gridSize / folds.tested());
  }

  private void warnOfEnds(boolean automatic, boolean weakerMayHelp) {
    int best = curve.best(steps);
    if (weakerMayHelp && best == steps.size() - 1) {
      warnings.add("the weakest penalty that was tried did best, so a weaker one may do better");
    } else if (automatic && best == 0) {
      warnings.add(
          "the strongest penalty did best, so the model is empty or nearly so: the penalised"
              + " columns did not help to predict the held-out rows");
    }
  }

  private void warnOfEndings() {
    Map<Status, Integer> endings = new TreeMap<>();
    steps.forEach(step -> step.endings().forEach(status -> endings.merge(status, 1, Integer::sum)));
    endings.remove(Status.CONVERGED);
    endings.forEach(
        (status, count) ->
            warnings.add(
                count
                    + " of the folds' solves did not converge ("
                    + status.name().toLowerCase(Locale.ROOT)
                    + "); their best iterates were judged"));
  }

  /** Returns the penalties that were tried, falling. */
  double[] penalties() {
    return penalties.clone();
  }

  /** Returns the mean held-out loss at each of them. */
  double[] losses() {
    return steps.stream().mapToDouble(curve::mean).toArray();
  }

  /** Returns the passes over A that the folds made. */
  int passes() {
    return paths.passes();
  }

  /** Chooses a penalty, and fits all rows with it. */
  CrossValidation finish() {
    double[] losses = losses();
    double[] errors = curve.standardErrors(steps);
    int best = curve.best(steps);
    int chosen = best;
    for (int step = best - 1; tuner.oneStandardError && step >= 0; step--) {
      chosen = losses[step] <= losses[best] + errors[best] ? step : chosen;
    }
    int coefficients = problem.rows().columns() * problem.rows().outputs();
    DMatrixRMaj path = Memory.matrix(penalties.length, coefficients, "the path's coefficients");
    for (int step = 0; step < penalties.length; step++) {
      double[] x = steps.get(step).meanFit().matrix().data;
      System.arraycopy(x, 0, path.data, step * coefficients, coefficients);
    }
    Solution fit = tuner.solver.solve(varied.apply(problem, penalties[chosen]));
    return new CrossValidation(
        folds.tested(),
        penalties,
        losses,
        errors,
        chosen,
        path,
        problem.deviations(),
        fit,
        warnings);
  }
}
