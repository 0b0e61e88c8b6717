package io.github.hessketch.inference.internal.iteration;

import io.github.hessketch.inference.internal.Roundoff;
import io.github.hessketch.inference.internal.certificate.Certificate;
import io.github.hessketch.inference.internal.certificate.Evidence;
import io.github.hessketch.inference.internal.certificate.Inspection;
import io.github.hessketch.inference.internal.certificate.ModelStep;
import io.github.hessketch.inference.internal.objective.EvaluatedPoint;
import io.github.hessketch.inference.internal.objective.Movement;
import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.inference.internal.objective.RowCurvatures;
import io.github.hessketch.inference.internal.penalty.Subproblem;
import io.github.hessketch.inference.internal.preconditioner.Preconditioner;
import io.github.hessketch.inference.internal.preconditioner.Preconditioners;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The iterative Hessian sketch for any loss and any penalty. Each step minimises a quadratic model
 * with the true gradient and the approximate Hessian R'R. The squared loss keeps one R; another
 * loss gets a new one when its curvatures have changed.
 */
final class NewtonSketch implements SolverMethod {
  /** A usable factor halves the error in this many steps, and costs about as much as they do. */
  private static final int USUAL_STEPS = 3;

  /** At this many steps for each halving, ten digits take most of the default 1000 iterations. */
  private static final int MOST_IDLE_STEPS = 25;

  /** Up to this change Σ|D − D₀| / ΣD of the curvatures, more steps cost less than a new factor. */
  static final double STALE_SHARE = 0.1;

  /** Within this ratio of every row's curvature, a new factor would not speed up slow steps. */
  private static final double FRESH_RATIO = 1.5;

  /** Damping by this share of the squared decrement keeps a prediction z within about 3|z|. */
  private static final double DAMPING = 0.1;

  private final Preconditioners preconditioners;
  private @Nullable Stepper stepper;

  /** The round of a learned sketch that was trained for each of the first Newton steps. */
  private int sketchRound;

  private int sketchedSteps;

  /** Factors are damped from a step that runs into a saturated row until the end seems near. */
  private boolean damped;

  NewtonSketch(Preconditioners preconditioners) {
    this.preconditioners = preconditioners;
  }

  /** Starts from a least-squares fit: to the targets, or to the loss's own guess of each row. */
  @Override
  public EvaluatedPoint start(Objective objective, @Nullable EvaluatedPoint known) {
    RowCurvatures guess = objective.problem.startingCurvatures();
    // A sketch with several rounds was trained on the Hessians of Newton's method from 0.
    boolean fromZero = !objective.problem.quadratic() && preconditioners.hasRoundAfter(0);
    double[][] x = objective.penalty.feasible(known == null ? objective.problem.origin() : known.x);
    EvaluatedPoint point = known != null && Arrays.deepEquals(x, known.x) ? known : null;
    if (point == null && !objective.problem.quadratic() && (known != null || fromZero)) {
      point = objective.evaluate(x, false, guess);
    }
    stepper =
        new Stepper(objective, preconditioners.kept(point == null ? guess : point.curvatures()));
    return point != null
        ? point
        : objective.startNear(
            firstGuess(objective, preconditioners, stepper.subproblem, known), guess);
  }

  /** Returns the minimiser of the model at a known point, or else that of the sketched problem. */
  static double[][] firstGuess(
      Objective objective,
      Preconditioners preconditioners,
      Subproblem subproblem,
      @Nullable EvaluatedPoint known) {
    double[][] from = known == null ? objective.problem.origin() : known.x;
    double[][] descent =
        known == null ? preconditioners.descentAtOrigin() : objective.descent(known);
    // The subproblem needs a feasible start, and there the model's gradient differs by R'R v.
    double[][] x = objective.penalty.feasible(from);
    double[][] moved = Vectors.plus(x, -1, from);
    HessianFactor factor = Objects.requireNonNull(preconditioners.current()).dense();
    for (int c = 0; c < x.length; c++) {
      if (Vectors.largest(moved[c]) > 0) {
        Vectors.axpy(-1, factor.transposedTimes(factor.times(moved[c])), descent[c]);
      }
    }
    return subproblem.solve(x, descent, 1);
  }

  private Stepper stepper() {
    return Objects.requireNonNull(stepper);
  }

  @Override
  public ModelStep propose(Objective objective, EvaluatedPoint point) {
    if (!objective.problem.quadratic()
        && stepper().hasMoved()
        && preconditioners.hasRoundAfter(sketchRound)) {
      stepper = new Stepper(objective, preconditioners.renewed(point.curvatures(), ++sketchRound));
    }
    return stepper().propose(objective, point);
  }

  @Override
  public int usualSteps() {
    return USUAL_STEPS;
  }

  /** Where the curvatures move, so do the error's factors; the Newton decrement is steadier. */
  @Override
  public double progress(Round round) {
    return round.step().objective.problem.quadratic()
        ? round.shortfall()
        : round.step().decrement();
  }

  @Override
  public boolean mayStop(Round round) {
    return !stale(round);
  }

  @Override
  public boolean needs(Remedy remedy, Round round) {
    Preconditioner used = round.step().preconditioner;
    boolean stalled = round.pace().idle() >= (used.exact() ? 2 * USUAL_STEPS : MOST_IDLE_STEPS);
    // A sketch that has used a quarter of the default iterations leaves too few for the next plan.
    boolean slow = stalled || sketchedSteps >= 10 * MOST_IDLE_STEPS;
    // Steps that cross kinks and no longer lower the objective visibly are led by the ridge alone.
    boolean crawls = stepper().crossedKink() && round.evidence().curvature().reducible();
    return switch (remedy) {
      case RESTORE_ROWS -> stepper().metDroppedRow(round.step().from);
      case REFACTOR -> stale(round) && !crawls;
      case DROP_SATURATED_ROWS ->
          (round.pace().steps() == 0 || stalled) && onlySaturatedRowsGain(round);
      case RAISE_PRECISION -> !round.step().from.precise() && (round.noisy() || stalled);
      case REDUCE_ARTIFICIAL_CURVATURE -> crawls || round.tooArtificial(stalled && used.exact());
      case REPLACE_SKETCH -> used.provenBad() || (slow && preconditioners.hasFallback());
      case GIVE_UP -> stalled;
    };
  }

  private boolean stale(Round round) {
    Preconditioner used = round.step().preconditioner;
    Movement movement = round.step().from.since(used.anchor);
    boolean changed =
        movement.leastRatio() < 1 / FRESH_RATIO || movement.greatestRatio() > FRESH_RATIO;
    return (movement.changedShare() > STALE_SHARE && round.pace().steps() >= USUAL_STEPS)
        || (changed && !round.pace().gaining())
        || (round.finished() && movement.leastRatio() < Inspection.STALEST)
        || (damped ? used.lacksRank : stepper().metFlatRow() && round.pace().steps() > 0);
  }

  private static boolean onlySaturatedRowsGain(Round round) {
    Evidence evidence = round.evidence();
    double noise =
        evidence.precise() && !evidence.outputs().isEmpty()
            ? 4 * Certificate.rowRounding(evidence.outputs().get(0))
            : 0;
    return round
        .step()
        .objective
        .mayDropSaturatedRows(round.step().from, round.step().decrement(), noise);
  }

  @Override
  public EvaluatedPoint apply(
      Remedy remedy, Round round, Objective objective, EvaluatedPoint point) {
    if (remedy == Remedy.RAISE_PRECISION || remedy == Remedy.RESTORE_ROWS) {
      return point;
    }
    ModelStep step = round.step();
    RowCurvatures curvatures = point.curvatures();
    if (remedy == Remedy.REPLACE_SKETCH) {
      preconditioners.reject(step.preconditioner);
      sketchedSteps = 0;
    } else if (remedy == Remedy.REFACTOR) {
      double fall = step.decrement() * step.decrement();
      boolean nearEnd =
          round.finished() || (damped && !Roundoff.visible(fall, objective.magnitude(point)));
      damped = (damped || stepper().metFlatRow()) && !nearEnd && !step.preconditioner.lacksRank;
      curvatures = curvatures.damped(damped ? DAMPING * fall / objective.problem.meanWeight() : 0);
    }
    stepper = new Stepper(objective, preconditioners.renewed(curvatures, sketchRound));
    return point;
  }

  @Override
  public @Nullable EvaluatedPoint advance(Round round) {
    ModelStep step = round.step();
    EvaluatedPoint next = stepper().attempt(step);
    round.count(() -> (next == null ? step.from : next).x);
    sketchedSteps += next == null || step.preconditioner.exact() ? 0 : 1;
    return next;
  }
}
