package io.github.hessketch.inference.internal.preconditioner;

import io.github.hessketch.inference.Guard;
import io.github.hessketch.inference.internal.Roundoff;
import io.github.hessketch.inference.internal.SolveOptions;
import io.github.hessketch.inference.internal.objective.EvaluatedPoint;
import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.inference.internal.objective.RowCurvatures;
import io.github.hessketch.inference.internal.objective.ScaledProblem;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.kernel.Vectors;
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

/** Makes approximate Hessians by the current plan, and moves to the next plan when one fails. */
public final class Preconditioners {
  private final SolveOptions options;
  private final boolean lasting;
  private final int steps;
  private final Deque<Plan> plans = new ArrayDeque<>();
  private Objective objective;
  private @Nullable HessianSummary summary;
  private @Nullable Preconditioner current;
  private @Nullable ReuseCheck reuse;
  private String name = "none";
  private int rank;

  /** {@code lasting} tells that later problems may use the factor, which favours an exact one. */
  public Preconditioners(Objective objective, SolveOptions options, boolean lasting) {
    this(objective, options, lasting, 1);
  }

  /** Serves a path of this many steps, and chooses its plans for all of them. */
  public Preconditioners(Objective objective, SolveOptions options, boolean lasting, int steps) {
    this.steps = steps;
    this.objective = objective;
    this.options = options;
    this.lasting = lasting;
    if (options.sketch() != null) {
      plans.add(new Planner(objective, options, steps).named(options.sketch()));
    }
  }

  /** Goes on to another objective on the same rows, keeping what still holds. */
  public void continueWith(Objective next) {
    if (!Arrays.equals(next.ridges, objective.ridges) || !next.problem.quadratic()) {
      current = null;
    }
    objective = next;
  }

  /**
   * Goes on to the next step of a path, and returns its start: the guess, unless the last optimum
   * is better. The last factor is kept as long as a new one would not repay itself.
   */
  public EvaluatedPoint resume(Objective next, EvaluatedPoint last, double[][] guess) {
    Preconditioner old = current;
    boolean sameRidges = Arrays.equals(next.ridges, objective.ridges);
    continueWith(next);
    if (next.problem.quadratic()) {
      return last;
    }
    // The curvatures of other losses jump, so that an old factor certifies nothing.
    Preconditioner usable =
        old != null && old.exact() && !old.lacksRank && next.problem.loss.logarithmic()
            ? old
            : null;
    RowCurvatures anchor = usable == null ? next.problem.startingCurvatures() : usable.anchor;
    EvaluatedPoint start = next.evaluate(next.penalty.feasible(guess), false, anchor);
    double rise = next.value(start) - next.value(last);
    if (!(rise <= 0) && Roundoff.visible(rise, next.magnitude(last))) {
      start = next.startNear(last.x, anchor);
    }
    if (usable != null
        && summary != null
        && !new CostModel(next, options.tolerance(), 1).renewalPays(start.since(anchor))) {
      if (sameRidges) {
        current = usable;
      } else {
        factor(summary, anchor);
      }
    }
    return start;
  }

  /**
   * Takes over the factor of an earlier problem of the same width, if it serves at this point.
   * Returns the point to go on from.
   */
  public EvaluatedPoint inherit(Preconditioners earlier, EvaluatedPoint start) {
    Preconditioner old = earlier.current;
    if (old == null || old.lacksRank) {
      return start;
    }
    EvaluatedPoint reached = start;
    if (earlier.reuse != null
        && objective.problem.quadratic()
        && earlier.reuse.sameRows(objective.problem.rows, objective)) {
      reuse = earlier.reuse;
      summary = earlier.summary;
      current = Arrays.equals(earlier.objective.ridges, objective.ridges) ? old : null;
      if (summary != null) {
        plans.clear();
        plans.addAll(earlier.plans);
      }
    } else {
      Adoption adoption = new Adoption(old.dense(), start, objective, options);
      current = adoption.trial();
      reached = current == null ? start : adoption.reached();
    }
    if (current != null && RankCheck.lacksRank(current.dense(), objective, start.curvatures())) {
      current = null;
    }
    if (current != null) {
      accept(current);
    }
    return reached;
  }

  /** Returns whether there is a factor that needs no pass to make. */
  public boolean hasFactor() {
    return current != null || summary != null;
  }

  /** Makes the pass by which a later problem can tell that it has the same rows. */
  public void prepareForReuse() {
    if (reuse == null && current != null && summary != null && objective.problem.quadratic()) {
      try {
        reuse = new ReuseCheck(current.dense(), objective.problem.rows, objective);
      } catch (CancellationException e) {
        // The solve has its answer. The next one will make a factor of its own.
      }
    }
  }

  /** Returns the name of the sketch in use. */
  public String name() {
    return name;
  }

  /** Returns the rank of A. */
  public int rank() {
    return Math.max(0, rank - objective.problem.free);
  }

  /** Returns the preconditioner in use, if there is one. */
  public @Nullable Preconditioner current() {
    return current;
  }

  /** Returns a sketch for later problems on these rows, of the fastest size if none is given. */
  public LearnedSketch learnSketch(@Nullable SketchSize size) {
    Preconditioner used = kept(objective.problem.startingCurvatures());
    return SketchFromFactor.learn(used, objective, options, steps, size);
  }

  /** Returns whether the sketch was trained for more rounds after this one. */
  public boolean hasRoundAfter(int round) {
    return plans.peek() instanceof Plan.Sketched plan
        && plan.sketch() instanceof LearnedSketch learned
        && round + 1 < learned.rounds();
  }

  /** Returns the one in use as long as it serves, and else one for these curvatures. */
  public Preconditioner kept(RowCurvatures anchor) {
    if (current == null && summary != null && objective.problem.quadratic()) {
      factor(summary, anchor);
    }
    return current == null ? renewed(anchor, 0) : current;
  }

  /** Factors the last summary for these next steps of a least-squares path, on all threads. */
  public void prepareFor(List<Objective> next) {
    List<double[]> ridges = new ArrayList<>();
    double[] last = objective.ridges;
    for (Objective step : next) {
      if (!Arrays.equals(step.ridges, last)) {
        ridges.add(step.ridges);
      }
      last = step.ridges;
    }
    if (summary != null && ridges.size() > 1) {
      long start = System.nanoTime();
      summary.factorAhead(ridges, objective.problem.free, objective.threads);
      objective.log.factoredSince(start);
    }
  }

  /** Makes a new one for these curvatures, with one round of the sketch. */
  public Preconditioner renewed(RowCurvatures anchor, int round) {
    RowSource rows = anchor.weigh(objective.problem.rows);
    current = null;
    while (current == null) {
      if (plans.isEmpty()) {
        long start = System.nanoTime();
        plans.addAll(new Planner(objective, options, steps).automatic(lasting));
        objective.log.factoredSince(start);
      }
      summary = plans.element().summarise(rows, round, objective, options);
      factor(summary, anchor);
    }
    return current;
  }

  /** Returns the negative gradient at 0 of the least-squares problem that was last summarised. */
  public double[][] descentAtOrigin() {
    return Objects.requireNonNull(summary).descentAtOrigin();
  }

  /**
   * Sets the current preconditioner, or moves to the next plan if this one gives no usable factor.
   */
  private void factor(HessianSummary source, RowCurvatures anchor) {
    ScaledProblem problem = objective.problem;
    name = source.fidelity.name();
    long start = System.nanoTime();
    HessianFactor factor = source.factor(objective.ridges, problem.free, objective.threads);
    if (factor != null) {
      // An entry read from text, or computed by a formula or two, has had a few roundings.
      double level = Roundoff.ARITHMETIC / 2 * Math.sqrt(problem.totalWeight() * anchor.mean());
      factor = factor.withoutNoise(Vectors.times(level, problem.shifts()), problem.free);
    }
    objective.log.factoredSince(start);
    boolean sound =
        factor != null
            && (!source.squaresA()
                || GramCheck.passes(
                    factor, source.inSinglePrecision(), anchor.weigh(problem.rows), objective));
    boolean lacksRank = factor != null && sound && RankCheck.lacksRank(factor, objective, anchor);
    if (factor == null || !sound || (lacksRank && !(plans.peek() instanceof Plan.Qr))) {
      fallBack("loses rank that this matrix has");
    } else {
      accept(new Preconditioner(factor, anchor, source.fidelity, lacksRank));
    }
  }

  private void accept(Preconditioner made) {
    current = made;
    name = made.fidelity.name();
    rank = objective.problem.quadratic() ? made.factor.rank() : Math.max(rank, made.factor.rank());
  }

  /** Returns whether there is another plan to go on to, which the user has not ruled out. */
  public boolean hasFallback() {
    boolean kept =
        options.guard() == Guard.OFF && plans.peek() instanceof Plan.Sketched plan && plan.named();
    return summary == null || !(kept || plans.peek() instanceof Plan.Qr);
  }

  /** Gives up on a preconditioner that has proven ill-conditioned, or else too slow. */
  public void reject(Preconditioner bad) {
    fallBack(
        bad.provenBad()
            ? SketchGuard.illConditioned(bad)
            : "makes too little progress on this matrix");
  }

  /** A factor that was adopted has no summary, and uses up no plan. */
  private void fallBack(String reason) {
    if (summary != null && plans.remove() instanceof Plan.Sketched plan && plan.named()) {
      SketchGuard.warnOfFallback(objective.log, name, reason);
    }
    summary = null;
    current = null;
    reuse = null;
  }
}
