package io.github.hessketch.inference.internal.iteration;

import io.github.hessketch.inference.internal.certificate.Judgement;
import io.github.hessketch.inference.internal.certificate.ModelStep;
import io.github.hessketch.inference.internal.objective.EvaluatedPoint;
import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.inference.internal.penalty.Subproblem;
import io.github.hessketch.inference.internal.preconditioner.ConjugateGradients;
import io.github.hessketch.inference.internal.preconditioner.Preconditioner;
import io.github.hessketch.inference.internal.preconditioner.Preconditioners;
import io.github.hessketch.linalg.internal.factor.Factor;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Least squares without constraints. It starts from the sketched problem's solution and refines on
 * recomputed residuals, in twice the precision once rounding would show. Each correction is one
 * solve with an exact factor, or a run of conjugate gradients with a sketched one.
 */
final class Refinement implements SolverMethod {
  private final Preconditioners preconditioners;

  /**
   * The last correction to a point that was good enough, over x; 0 once they have stopped falling.
   */
  private double lastPolish = Double.POSITIVE_INFINITY;

  Refinement(Preconditioners preconditioners) {
    this.preconditioners = preconditioners;
  }

  /** Corrections never remove a part of x in the null space, so a singular factor starts anew. */
  @Override
  public EvaluatedPoint start(Objective objective, @Nullable EvaluatedPoint known) {
    Preconditioner preconditioner = preconditioners.kept(objective.problem.startingCurvatures());
    if (known != null && preconditioner.dense().nullDirections().isEmpty()) {
      return known;
    }
    Subproblem newton = preconditioner.subproblem(objective.penalty);
    double[][] x = NewtonSketch.firstGuess(objective, preconditioners, newton, known);
    return objective.evaluate(x, false, preconditioner.anchor);
  }

  @Override
  public ModelStep propose(Objective objective, EvaluatedPoint point) {
    return new ModelStep(objective, point, preconditioners.kept(point.curvatures()), null, 1);
  }

  @Override
  public int usualSteps() {
    return 1;
  }

  /** At a tolerance below ε it goes on, since x can still improve after Ax has reached rounding. */
  @Override
  public boolean mayStop(Round round) {
    return round.verdict().error() == 0 || lastPolish == 0 || !asksForAllDigits(round);
  }

  private static boolean asksForAllDigits(Round round) {
    for (Judgement.Part part : round.verdict().parts()) {
      if (round.options().tolerance() * part.strictness() < Vectors.EPSILON) {
        return true;
      }
    }
    return false;
  }

  /** It raises the precision along with a step, which saves a pass. */
  @Override
  public boolean needs(Remedy remedy, Round round) {
    boolean stalled = round.step().from.precise() && !round.pace().gaining() && !round.finished();
    return switch (remedy) {
      case REPLACE_SKETCH ->
          round.step().preconditioner.provenBad() || (stalled && preconditioners.hasFallback());
      case GIVE_UP -> stalled;
      default -> false;
    };
  }

  @Override
  public EvaluatedPoint apply(
      Remedy remedy, Round round, Objective objective, EvaluatedPoint point) {
    preconditioners.reject(round.step().preconditioner);
    lastPolish = Double.POSITIVE_INFINITY;
    return start(objective, null);
  }

  @Override
  public @Nullable EvaluatedPoint advance(Round round) {
    ModelStep step = round.step();
    double[][] correction = step.step;
    if (step.preconditioner.exact()) {
      round.count(() -> step.next);
    } else {
      correction = conjugateGradients(round);
    }
    if (step.preconditioner.provenBad()) {
      return null;
    }
    if (round.finished()) {
      double size = relativeSize(step.preconditioner.factor, correction, step.from.x);
      lastPolish = size > Vectors.EPSILON && size <= lastPolish / 2 ? size : 0;
    }
    boolean precise = step.from.precise() || round.needsPrecision() || !round.pace().gaining();
    double[][] x = Vectors.plus(step.from.x, 1, correction);
    return step.objective.evaluate(x, precise, step.preconditioner.anchor);
  }

  private static double[][] conjugateGradients(Round round) {
    ModelStep step = round.step();
    Objective objective = step.objective;
    Preconditioner preconditioner = step.preconditioner;
    // What is left in Ax returns κ-fold in x, so for all digits a run goes on to half of them.
    double least =
        step.from.precise() && asksForAllDigits(round)
            ? Math.sqrt(Vectors.EPSILON)
            : ConjugateGradients.reachable(preconditioner.factor);
    double[] goals = new double[step.image.length];
    Arrays.setAll(goals, c -> Math.max(least, neededShare(round, c)) * Vectors.norm(step.image[c]));
    ConjugateGradients solver =
        new ConjugateGradients(
            v -> objective.hessianTimes(objective.problem.rows, v),
            preconditioner.factor,
            preconditioner::observe,
            step.image,
            goals);
    objective.log.watch(preconditioner.name(), solver.lanczos());
    boolean finished;
    do {
      double before = solver.residual(0);
      solver.step();
      if (!step.from.precise() && before > goals[0]) {
        objective.log.countContraction(preconditioner.name(), solver.residual(0) / before);
      }
      finished = solver.finish();
      round.count(() -> Vectors.plus(step.from.x, 1, solver.solution()));
    } while (!finished && !round.exhausted() && !preconditioner.provenBad());
    return solver.solution();
  }

  /** Returns the share of the step term that fits beside the rounding, with a tenth to spare. */
  private static double neededShare(Round round, int output) {
    Judgement.Part part = round.verdict().parts().get(output);
    double goal = round.options().tolerance() * part.strictness();
    double rounding = part.budget().rows() + part.budget().sums();
    double room = 0.9 * (goal - Math.min(rounding, goal / 2));
    double aim = round.step().from.precise() ? Math.max(room, rounding / 2) : room;
    return round.finished() || !(part.budget().step() > 0) ? 0 : aim / part.budget().step();
  }

  private static double relativeSize(Factor factor, double[][] correction, double[][] x) {
    double size = 0;
    for (int c = 0; c < x.length; c++) {
      double length = factor.scaledNorm(correction[c]);
      size = Math.max(size, length == 0 ? 0 : length / factor.scaledNorm(x[c]));
    }
    return size;
  }
}
