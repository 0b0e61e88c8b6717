package io.github.hessketch.inference.internal.sparse;

import io.github.hessketch.inference.Status;
import io.github.hessketch.inference.internal.SolveOptions;
import io.github.hessketch.inference.internal.certificate.Certificate;
import io.github.hessketch.inference.internal.certificate.ErrorBudget;
import io.github.hessketch.inference.internal.certificate.Judgement;
import io.github.hessketch.inference.internal.certificate.Outcome;
import io.github.hessketch.inference.internal.objective.EvaluatedPoint;
import io.github.hessketch.inference.internal.objective.ScaledProblem;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * One solve by the proximal Newton method on sparse columns. Each step minimises a {@link
 * SparseModel} on a working set, and reads only those columns. The method has no remedies for hard
 * problems: where it cannot reach a certificate it gives up, and a dense factor takes over.
 */
final class SparseNewton {
  /** The first model is solved to this share of its residual, which is about Newton's own error. */
  private static final double FIRST_SHARE = 0.02;

  /** Later ones go to the last step's contraction to this power (Eisenstat and Walker's rule). */
  private static final double ORDER = 1.7;

  /** A Hessian serves until a prediction has moved this far, which changes a curvature by 2%. */
  private static final double STALE_MOVE = 0.02;

  /** The first step of a solve is rough anyway, and makes do with the Hessian of the last solve. */
  private static final double FIRST_STALE_MOVE = 0.5;

  /** A working set has the columns whose gradient is within this share of their l1 weight. */
  private static final double NEAR = 0.05;

  /** Once the residual has fallen to this share, hardly any column still enters. */
  private static final double SETTLED = 0.05;

  /** Newton's method takes 3 to 10 steps. After this many, the data is probably separable. */
  private static final int MOST_STEPS = 40;

  private final SparseObjective objective;
  private final SparseColumns columns;
  private final ScaledProblem problem;
  private final SolveOptions options;
  private final SparseEvidence evidence;
  private final SparseSolver.Memo memo;
  private final double firstPasses;
  private double[] x;
  private double[] step;
  private LossSums sums;

  private double value;

  /** The negative gradient on the working set. */
  private double[] descent = {};

  /** The coordinates that could move, when all columns were last looked at. */
  private int[] doubtful = {};

  /** Evaluates the first point. */
  SparseNewton(
      SparseObjective objective, SolveOptions options, SparseSolver.Memo memo, double[] start) {
    this.objective = objective;
    this.options = options;
    this.memo = memo;
    columns = objective.columns;
    problem = objective.whole.problem;
    evidence = new SparseEvidence(objective, options.tolerance());
    firstPasses = columns.passes();
    x = objective.feasible(start);
    step = new double[x.length];
    sums = evaluate(x);
    value = sums.value() + objective.penalties(x);
  }

  double value() {
    return value;
  }

  /** Returns null if it gives up. */
  @Nullable Outcome solve() {
    try {
      return iterate();
    } catch (CancellationException e) {
      return Outcome.stopped(e, point());
    }
  }

  private @Nullable Outcome iterate() {
    double first = Double.NaN;
    double last = Double.NaN;
    for (int steps = 0; steps < MOST_STEPS && Double.isFinite(value); steps++) {
      boolean settling = steps > 0 && settles(first);
      WorkingHessian hessian = hessian(settling, steps == 0 ? FIRST_STALE_MOVE : STALE_MOVE);
      SparseModel model = new SparseModel(objective, hessian, x, descent);
      double residual = model.residual();
      first = steps == 0 ? residual : first;
      if (!settling && residual <= neededResidual()) {
        Judgement verdict =
            Certificate.judge(
                evidence.gather(
                    new SparseEvidence.Point(x, step, sums, descent, doubtful),
                    hessian,
                    memo.moved,
                    mostPasses(hessian)),
                evidence.tolerance);
        Outcome outcome = Outcome.ifMet(verdict, point());
        ErrorBudget budget = verdict.parts().get(0).budget();
        double goal = evidence.tolerance * verdict.parts().get(0).strictness();
        if (budget.step() > 0) {
          memo.residualPerTolerance =
              residual * (goal - budget.rounding()) / budget.step() / evidence.tolerance;
        }
        if (outcome != null || !(budget.rounding() < goal / 2 && Double.isFinite(budget.total()))) {
          return outcome;
        }
      }
      if (objective.whole.log.iterations() >= options.maxIterations()) {
        return atLimit();
      }
      double share = steps == 0 ? FIRST_SHARE : Math.min(0.1, Math.pow(residual / last, ORDER));
      // A stale Hessian leaves up to its change of the residual, and a tenth of that as a rule.
      share = Math.max(share, hessian.frozen() ? memo.moved / 10 : 0);
      // A step that would end within a digit of the goal goes all the way, with room to spare.
      double needed = neededResidual() / 2;
      double goal = share * residual < 10 * needed ? needed : share * residual;
      last = residual;
      if (!search(model.minimise(goal, mostPasses(hessian)), mostPasses(hessian))) {
        return null;
      }
    }
    return null;
  }

  /**
   * Returns whether this step may ignore the columns outside the working set. They are looked at
   * while the steps are long, when the end seems near, and always if that costs little.
   */
  private boolean settles(double firstResidual) {
    WorkingHessian hessian = memo.hessian;
    if (hessian == null || columns.cost(columns.all) < 1.5 * columns.cost(hessian.working)) {
      return false;
    }
    descent = objective.descent(x, hessian.working);
    double residual = new SparseModel(objective, hessian, x, descent).residual();
    return residual < SETTLED * firstResidual && residual > neededResidual();
  }

  /** Guesses the residual at which the certificate will be content, from its last verdict. */
  private double neededResidual() {
    return memo.residualPerTolerance * evidence.tolerance;
  }

  /** Returns the count of passes at which a dense factor of the working set would be cheaper. */
  private double mostPasses(WorkingHessian hessian) {
    return firstPasses + SparseSolver.passesOfDenseSolve(problem.rows, hessian.working.length);
  }

  /** Returns a fresh Hessian. Unless the set is kept, it covers all coordinates that could move. */
  private WorkingHessian hessian(boolean keepSet, double staleMove) {
    WorkingHessian hessian = memo.hessian;
    boolean stale = memo.moved > staleMove;
    int[] working = hessian == null ? new int[0] : hessian.working;
    if (!keepSet) {
      double change = evidence.gradientChange(sums);
      int[] candidates = objective.candidates(x, sums, change, NEAR);
      double[] gradient = objective.descent(x, candidates);
      doubtful = objective.movable(x, candidates, gradient, change, 0);
      int[] near = objective.movable(x, candidates, gradient, change, NEAR);
      // A new set needs a new copy by rows, which a set that is a fifth smaller repays.
      if (hessian == null
          || !Indices.contains(working, doubtful)
          || (stale && near.length < 0.8 * working.length)) {
        working = near;
        stale = true;
      }
      descent =
          Indices.contains(candidates, working)
              ? Indices.pick(gradient, Indices.places(candidates, working))
              : objective.descent(x, working);
    }
    if (hessian == null || stale) {
      hessian = new WorkingHessian(columns, problem.free, working, hessian);
      memo.hessian = hessian;
      memo.moved = 0;
    }
    return hessian;
  }

  /** Moves towards the model's minimiser until the objective does not rise; false if it cannot. */
  private boolean search(double[] minimiser, double mostPasses) {
    double[] whole = Vectors.plus(minimiser, -1, x);
    double limit = value + objective.rounding(value, sums);
    double[] trial = minimiser;
    for (double length = 1; columns.passes() < mostPasses; ) {
      LossSums there = evaluate(trial);
      double reached = there.value() + objective.penalties(trial);
      if (reached <= limit) {
        value = reached;
        step = Vectors.plus(trial, -1, x);
        x = trial;
        sums = there;
        memo.countPasses(objective.whole.log, columns);
        objective.whole.log.countIteration(
            options.observer(), () -> problem.coefficients(new double[][] {x}));
        return true;
      }
      // An exponential that has more than doubled the objective may have overshot by any amount.
      length /= reached - limit < sums.magnitude() ? 2 : 16;
      trial = objective.feasible(Vectors.plus(x, length, whole));
    }
    return false;
  }

  private LossSums evaluate(double[] at) {
    LossSums there = columns.evaluate(at);
    memo.moved += problem.quadratic() ? 0 : there.longestMove();
    return there;
  }

  /** Returns the present point with its loss. Its gradient is not filled in. */
  private EvaluatedPoint point() {
    return objective.whole.fromSums(
        new double[][] {x},
        new double[1][x.length],
        new double[] {sums.value()},
        problem.startingCurvatures());
  }

  private Outcome atLimit() {
    double headroom = objective.whole.inCallersUnits(objective.whole.headroom(point())[0], 0);
    double gap = objective.terms.confines(problem.free) ? headroom : Double.NaN;
    return new Outcome(Status.ITERATION_LIMIT, point(), Double.NaN, gap);
  }
}
