package io.github.hessketch.inference.internal.wide;

import io.github.hessketch.inference.Status;
import io.github.hessketch.inference.internal.Roundoff;
import io.github.hessketch.inference.internal.SolveLog;
import io.github.hessketch.inference.internal.SolveOptions;
import io.github.hessketch.inference.internal.certificate.Outcome;
import io.github.hessketch.inference.internal.certificate.Screening;
import io.github.hessketch.inference.internal.iteration.Driver;
import io.github.hessketch.inference.internal.objective.EvaluatedPoint;
import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.inference.internal.objective.ScaledProblem;
import io.github.hessketch.inference.internal.penalty.Penalty;
import io.github.hessketch.inference.internal.preconditioner.CostModel;
import io.github.hessketch.inference.internal.preconditioner.Preconditioners;
import io.github.hessketch.inference.internal.wide.WideSolver.Result;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Solves for a few columns by the ordinary solver while the others stay at 0, and then takes in
 * those that the gradient would move, until {@link Screening} shows that no other could move.
 */
final class WorkingSet {
  /** Until the set is nearly complete, its optimum only has to show which columns are missing. */
  private static final double ROUGH = 1e-2;

  /** Above this tolerance, more digits rule out a column more cheaply than taking it in. */
  private static final double TIGHT = 1e-10;

  /** The digits that a round adds for that, as a factor. Newton's method gains them in a step. */
  private static final double TIGHTENING = 1e-3;

  /** A round takes about this many passes, so a factor that costs no more is cheap. */
  private static final double ROUND_PASSES = 10;

  /** A change of this share of the set hardly changes its cost. */
  private static final double FEW = 0.125;

  /** On a path a set gets this share of spare columns, so that its copy serves several steps. */
  private static final double SPARE_ON_PATH = 0.3;

  private final Objective objective;
  private final ScaledProblem problem;
  private final Penalty.Sparse penalty;
  private final SolveOptions options;
  private final double spare;
  private final Screening screening;

  /** The coordinates that are solved for. The intercept is always one. */
  private final BitSet working = new BitSet();

  /** The last point that was evaluated on all columns. */
  private @Nullable EvaluatedPoint latest;

  /** The set that was last solved for. A path keeps it for as long as no other column gains. */
  private @Nullable Selection selection;

  /** A copy of some columns, with their factor and their last optimum. */
  private record Selection(
      BitSet coordinates,
      ScaledProblem problem,
      Preconditioners preconditioners,
      Outcome outcome) {}

  /** {@code earlier} has converged on the step before, if this is a step of a path. */
  WorkingSet(
      Objective objective,
      Penalty.Sparse penalty,
      SolveOptions options,
      boolean onPath,
      @Nullable WorkingSet earlier) {
    spare = onPath ? SPARE_ON_PATH : FEW;
    latest = earlier == null ? null : earlier.latest;
    selection = earlier == null ? null : earlier.selection;
    this.objective = objective;
    this.penalty = penalty;
    this.options = options;
    problem = objective.problem;

    screening = new Screening(objective, penalty, earlier == null ? null : earlier.screening);
  }

  Result solve(double @Nullable [][] start) {
    int d = problem.rows.columns();
    // The loss's gradient at the last step's optimum still tells which columns would gain.
    if (latest == null || !Arrays.deepEquals(latest.x, penalty.feasible(latest.x))) {
      selection = null;
      latest = evaluate(start == null ? penalty.sparsest(d) : penalty.feasible(start));
    }
    try {
      return grow(latest, start == null ? null : penalty.feasible(start));
    } catch (CancellationException e) {
      return new Result(Outcome.stopped(e, latest), problem.original.columns(), "none");
    }
  }

  private Result grow(EvaluatedPoint first, double @Nullable [][] start) {
    int d = problem.rows.columns();
    EvaluatedPoint point = first;
    int missing = 0;
    if (selection != null && count(screening.gains(point, selection.coordinates)) == 0) {
      working.or(selection.coordinates);
    } else {
      keepSupport(point.x);
      missing = admit(screening.gains(point, working));
    }
    if (working.cardinality() == problem.free) {
      working.set(problem.free);
    }
    // With an exact factor the squared loss gets all its digits at once.
    boolean rough = (!problem.quadratic() || options.sketch() != null) && !areFew(missing);
    // After a path's last step, the set is complete unless it could not take all that gain.
    rough &= selection == null || count(screening.gains(point, working)) > 0;
    double tolerance = options.tolerance();
    for (double[][] from = start; ; from = point.x) {
      rough &= tolerance < ROUGH;
      Result round = solveWorking(from, rough ? ROUGH : tolerance);
      Outcome part = round.outcome();
      double before = objective.value(point);
      point = evaluate(expanded(part.point().x));
      latest = point;
      double[] gains = screening.gains(point, working);
      boolean judged = !rough && part.status() == Status.CONVERGED && count(gains) == 0;
      double[] doubts = judged ? screening.doubts(point, part.error(), working) : null;
      // A stall may be that of a set that lacks columns.
      boolean open = part.status() == Status.CONVERGED || rough || count(gains) > 0;
      boolean exhausted = objective.log.iterations() >= options.maxIterations();
      Status otherwise = open && exhausted ? Status.ITERATION_LIMIT : Status.STALLED;
      Outcome whole =
          screening.extend(part, working, point, doubts, options.tolerance(), otherwise);
      if (whole.status() != Status.STALLED || !open) {
        return new Result(whole, rank(round), round.sketch());
      }
      if (doubts == null) {
        // Columns leave only after a clear fall of the objective, so no set can come back.
        if (objective.value(point) < before - Roundoff.VISIBLE * objective.magnitude(point)) {
          keepSupport(point.x);
          gains = screening.gains(point, working);
        }
        rough &= !areFew(admit(gains));
      } else if (tolerance > TIGHT && part.error() > TIGHT) {
        tolerance = Math.max(TIGHT, TIGHTENING * Math.min(tolerance, part.error()));
      } else {
        IntStream.range(0, d).filter(j -> doubts[j] > 0).forEach(working::set);
      }
      double[][] x = point.x;
      objective.log.countIteration(options.observer(), () -> problem.coefficients(x));
    }
  }

  private EvaluatedPoint evaluate(double[][] x) {
    return objective.evaluate(x, false, problem.startingCurvatures());
  }

  /** Bounds A's rank by its shape, and by the dependences that the last factor met. */
  private int rank(Result round) {
    int dependent = working.cardinality() - problem.free - round.rank();
    int rank = problem.original.columns() - dependent;
    return hasRidge() ? rank : (int) Math.min(rank, problem.rows.rows() - problem.free);
  }

  private boolean hasRidge() {
    return Vectors.largest(objective.ridges) > 0;
  }

  private static int count(double[] gains) {
    return (int) Arrays.stream(gains).filter(gain -> gain > 0).count();
  }

  private boolean areFew(int columns) {
    return columns <= FEW * working.cardinality();
  }

  private void keepSupport(double[][] x) {
    working.clear();
    working.set(0, problem.free);
    for (double[] output : x) {
      IntStream.range(0, output.length).filter(j -> output[j] != 0).forEach(working::set);
    }
  }

  /**
   * Adds the columns that gain most, and returns how many gain at all. A few that nearly do come
   * too, since they would otherwise each cost a round near the end.
   */
  private int admit(double[] gains) {
    int missing = count(gains);
    int size = working.cardinality();
    int wanted = Math.min(room(size), missing + (int) (spare * size));
    double[] sorted = gains.clone();
    Arrays.sort(sorted);
    double least = wanted == 0 ? Double.NaN : sorted[Math.max(0, sorted.length - wanted)];
    for (int j = 0, ties = wanted; j < gains.length; j++) {
      if (gains[j] > least
          || (gains[j] == least && least > Double.NEGATIVE_INFINITY && ties-- > 0)) {
        working.set(j);
      }
    }
    return missing;
  }

  /** The set may double, or grow while its factor is cheap. Near n columns it becomes singular. */
  private int room(int size) {
    double cheap = Math.cbrt(ROUND_PASSES / CostModel.passesOfCholesky(problem.original, 1));
    double room = Math.max(size, cheap - size);
    double regular = hasRidge() ? room : (1 - FEW) * (problem.rows.rows() - size);
    return (int) Math.max(Math.min(room, regular), FEW * size + 1);
  }

  private Result solveWorking(double @Nullable [][] from, double tolerance) {
    int[] coordinates = working.stream().toArray();
    WideSolver.requireFactor(
        coordinates.length,
        problem.rows.outputs(),
        "the working set has grown to " + coordinates.length + " columns",
        "ask for fewer coefficients, with a larger l1 penalty or a smaller radius");
    objective.log.forgetWarnings();
    Selection kept = selection != null && selection.coordinates.equals(working) ? selection : null;
    selection = null; // frees an old copy before a new one is made
    Penalty ownPenalty = penalty.select(coordinates);
    Objective part =
        kept == null
            ? objective.select(coordinates, ownPenalty)
            : objective.on(kept.problem, coordinates, ownPenalty);
    SolveOptions own = options.with(tolerance, expanding(options.observer()));
    Preconditioners preconditioners =
        kept == null ? new Preconditioners(part, own, false) : kept.preconditioners;
    EvaluatedPoint start = null;
    if (from != null) {
      double[][] x = new double[from.length][];
      Arrays.setAll(x, c -> Arrays.stream(coordinates).mapToDouble(j -> from[c][j]).toArray());
      start =
          kept == null
              ? part.startNear(x, part.problem.startingCurvatures())
              : preconditioners.resume(part, kept.outcome.point(), x);
    }
    Outcome outcome = Driver.solve(part, preconditioners, own, start);
    if (outcome.status() == Status.CONVERGED) {
      selection = new Selection((BitSet) working.clone(), part.problem, preconditioners, outcome);
    }
    return new Result(outcome, preconditioners.rank(), preconditioners.name());
  }

  private double[][] expanded(double[][] part) {
    int[] coordinates = working.stream().toArray();
    double[][] x = problem.origin();
    for (int c = 0; c < x.length; c++) {
      for (int k = 0; k < coordinates.length; k++) {
        x[c][coordinates[k]] = part[c][k];
      }
    }
    return x;
  }

  /** Shows an observer all coefficients. */
  private SolveLog.@Nullable Observer expanding(SolveLog.@Nullable Observer observer) {
    int[] columns = working.stream().skip(problem.free).map(j -> j - problem.free).toArray();
    int width = problem.original.columns();
    return observer == null
        ? null
        : (iteration, passes, seconds, part) ->
            observer.observe(iteration, passes, seconds, part.among(width, columns));
  }
}
