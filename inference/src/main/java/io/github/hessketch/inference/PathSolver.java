package io.github.hessketch.inference;

import io.github.hessketch.inference.internal.Coefficients;
import io.github.hessketch.inference.internal.SketchMonitor;
import io.github.hessketch.inference.internal.SolveLog;
import io.github.hessketch.inference.internal.SolveOptions;
import io.github.hessketch.inference.internal.certificate.Outcome;
import io.github.hessketch.inference.internal.iteration.Driver;
import io.github.hessketch.inference.internal.objective.ColumnDeviations;
import io.github.hessketch.inference.internal.objective.EvaluatedPoint;
import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.inference.internal.objective.ScaledProblem;
import io.github.hessketch.inference.internal.path.Extrapolation;
import io.github.hessketch.inference.internal.path.SharedPasses;
import io.github.hessketch.inference.internal.preconditioner.Preconditioners;
import io.github.hessketch.inference.internal.wide.WideSolver;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.models.SketchSize;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * Solves problems on the same rows one after another, handing on the factor and the last solution.
 */
final class PathSolver {
  private final List<Problem> problems;
  private final SolveOptions options;
  private final SketchMonitor monitor;
  private final boolean lasting;
  private final boolean commonScale;
  private @Nullable ScaledProblem scaled;
  private double @Nullable [] deviations;
  private @Nullable Preconditioners preconditioners;
  private final WideSolver wideSolver;
  private final Extrapolation optima = new Extrapolation();
  private int solved;

  /** The starts of the next steps, which were found together with an earlier one. */
  private final Deque<SharedPasses.Start> ahead = new ArrayDeque<>();

  /** The last objective, if it was solved without a factor of all columns. */
  private @Nullable Objective unfactored;

  /** {@code lasting} tells that a path on other rows may start from this one. */
  PathSolver(List<Problem> problems, SolveOptions options, boolean lasting) {
    monitor =
        new SketchMonitor(options.started(), problems.get(0).rows(), problems.get(0).rowKeys());
    this.options = monitor.options();
    this.lasting = lasting;
    this.problems = problems;
    wideSolver = new WideSolver(this.options, problems.size());
    boolean coupled = false;
    for (Problem problem : problems) {
      Problem first = problems.get(0);
      if (!problem.rows().equals(first.rows())
          || !problem.loss().equals(first.loss())
          || problem.hasIntercept() != first.hasIntercept()) {
        throw new InvalidInputException(
            "the problems of a path must come from one problem, changing only radii, penalties and ridges");
      }
      coupled |= problem.terms().couplesOutputs();
    }
    commonScale = coupled;
  }

  /** Solves the next problem. The first may start from where a path on other rows ended. */
  Solution solveNext(@Nullable PathSolver earlier) {
    Problem problem = problems.get(solved++);
    return options.deadline().enforce(() -> solveInTime(problem, earlier));
  }

  private Solution solveInTime(Problem problem, @Nullable PathSolver earlier) {
    SolveLog log = new SolveLog();
    try {
      Objective objective = objective(problem, log);
      double[][] guess =
          earlier == null
              ? optima.guess(problem.terms(), objective.problem.free)
              : earlier.carriedTo(objective.problem);
      WideSolver.Result wide =
          ahead.isEmpty() ? wideSolver.solve(objective, optima.last(), guess) : null;
      if (wide == null) {
        return solveWithFactor(problem, objective, guess, earlier);
      }
      unfactored = objective;
      return solution(problem, objective, wide.outcome(), wide.rank(), wide.sketch());
    } catch (CancellationException e) {
      return stoppedAtStart(problem, Outcome.statusOf(e), log);
    } finally {
      if (solved == problems.size()) {
        wideSolver.release();
      }
    }
  }

  /** Solves with a dense factor of all columns. */
  private Solution solveWithFactor(
      Problem problem,
      Objective objective,
      double @Nullable [][] guess,
      @Nullable PathSolver earlier) {
    if (preconditioners == null) {
      preconditioners =
          new Preconditioners(objective, options, lasting, problems.size() - solved + 1);
    }
    Preconditioners factors = preconditioners;
    // An optimum that was found without a factor may lack its gradient, and is evaluated anew.
    boolean resumable = unfactored == null;
    unfactored = null;
    if (ahead.isEmpty()) {
      ahead.addAll(shareWithNext(objective, factors));
    }
    SharedPasses.Start shared = ahead.poll();
    EvaluatedPoint last = optima.last();
    EvaluatedPoint start;
    if (shared != null) {
      Outcome finished = SharedPasses.finish(objective, shared, options.tolerance());
      if (finished != null) {
        return solution(
            problem, objective, finished, shared.rank(), shared.preconditioner().name());
      }
      factors.continueWith(objective);
      start = shared.point();
    } else if (earlier != null) {
      start = earlier.handOver(objective, factors);
    } else if (last != null && guess != null && resumable) {
      start = factors.resume(objective, last, guess);
    } else {
      factors.continueWith(objective);
      start =
          guess == null ? null : objective.startNear(guess, objective.problem.startingCurvatures());
    }
    Outcome outcome = Driver.solve(objective, factors, options, start);
    if (lasting) {
      factors.prepareForReuse();
    }
    return solution(problem, objective, outcome, factors.rank(), factors.name());
  }

  /** Starts a least-squares step together with the next ones. Other steps share no passes. */
  private List<SharedPasses.Start> shareWithNext(Objective objective, Preconditioners factors) {
    List<Problem> later = problems.subList(solved, problems.size());
    if (later.isEmpty() || !objective.problem.quadratic() || options.unitSteps()) {
      return List.of();
    }
    factors.continueWith(objective);
    if (!objective.smooth() && !factors.kept(objective.problem.startingCurvatures()).exact()) {
      return List.of();
    }
    List<Objective> steps = new ArrayList<>(List.of(objective));
    boolean ownFactors = false;
    for (Problem problem : later) {
      Objective next = objective(problem, objective.log);
      ownFactors |= !Arrays.equals(next.ridges, objective.ridges);
      if (steps.size() >= SharedPasses.capacity(objective.problem, ownFactors)) {
        break;
      }
      steps.add(next);
    }
    return steps.size() > 1 ? SharedPasses.solve(steps, factors, options) : List.of();
  }

  /** Learns a sketch from the last problem's factor. */
  LearnedSketch learnSketch(@Nullable SketchSize size) {
    return monitor.identified(learnByPlace(size));
  }

  private LearnedSketch learnByPlace(@Nullable SketchSize size) {
    if (unfactored != null) {
      RowSource rows = unfactored.problem.original;
      WideSolver.requireFactor(
          rows.columns(),
          rows.outputs(),
          "a sketch is learned from all " + rows.columns() + " columns",
          "do without one");
      return new Preconditioners(unfactored, options, lasting).learnSketch(size);
    }
    if (preconditioners == null) {
      throw new InvalidInputException("the last solve made no factor to learn a sketch from");
    }
    return preconditioners.learnSketch(size);
  }

  private Objective objective(Problem problem, SolveLog log) {
    RowSource rows = problem.rows();
    if (scaled == null) {
      scaled =
          new ScaledProblem(
              rows,
              Loss.smooth(problem.loss()),
              problem.hasIntercept(),
              commonScale,
              options.threads());
    }
    double[] units = problem.deviations();
    if (problem.isStandardized() && units == null) {
      if (deviations == null) {
        log.countPasses(2);
        deviations = ColumnDeviations.of(rows, options.threads());
      }
      units = deviations;
    }
    return new Objective(scaled, problem.terms(), units, options.threads(), log);
  }

  /**
   * Gives the next problem this one's factor, and returns its start; null if their shapes differ.
   */
  private @Nullable EvaluatedPoint handOver(Objective next, Preconditioners heirs) {
    ScaledProblem other = next.problem;
    if (scaled == null
        || preconditioners == null
        || optima.last() == null
        || scaled.free != other.free
        || scaled.rows.columns() != other.rows.columns()) {
      return null;
    }
    double[][] x = Objects.requireNonNullElseGet(carriedTo(other), other::origin);
    EvaluatedPoint start =
        heirs.inherit(preconditioners, next.startNear(x, other.startingCurvatures()));
    return other.quadratic() && !heirs.hasFactor() ? null : start;
  }

  /** Returns the last optimum in another problem's coordinates, if it has the same shape. */
  private double @Nullable [][] carriedTo(ScaledProblem other) {
    EvaluatedPoint neighbour = optima.last();
    if (scaled == null
        || neighbour == null
        || scaled.free != other.free
        || scaled.rows.columns() != other.rows.columns()
        || scaled.rows.outputs() != other.rows.outputs()) {
      return null;
    }
    return other.inside(scaled.coefficients(neighbour.x));
  }

  private Solution solution(
      Problem problem, Objective objective, Outcome outcome, int rank, String sketch) {
    monitor.report(objective.log, objective.problem.loss, problem.hasIntercept());
    EvaluatedPoint point = outcome.point();
    optima.add(problem.terms(), outcome.status() == Status.CONVERGED ? point : null);
    Solution.Quality quality =
        new Solution.Quality(
            outcome.status(),
            objective.reportedValue(point),
            outcome.gap(),
            outcome.error(),
            rank,
            Arrays.stream(objective.problem.direction(outcome.ray())).boxed().toList());
    return new Solution(
        objective.problem.coefficients(point.x),
        problem.loss(),
        objective.problem.hasOffsets,
        quality,
        sketch,
        objective.log.stop());
  }

  private Solution stoppedAtStart(Problem problem, Status status, SolveLog log) {
    int outputs = problem.rows().outputs();
    Coefficients zeros =
        new Coefficients(
            new double[outputs][problem.rows().columns()],
            new double[problem.hasIntercept() ? outputs : 0]);
    Solution.Quality unknown = new Solution.Quality(status, Double.NaN, Double.NaN, Double.NaN, 0);
    boolean offsets = scaled != null && scaled.hasOffsets;
    return new Solution(zeros, problem.loss(), offsets, unknown, "none", log.stop());
  }
}
