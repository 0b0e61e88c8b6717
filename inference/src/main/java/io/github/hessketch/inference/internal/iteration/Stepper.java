package io.github.hessketch.inference.internal.iteration;

import io.github.hessketch.inference.internal.Roundoff;
import io.github.hessketch.inference.internal.certificate.ModelStep;
import io.github.hessketch.inference.internal.objective.EvaluatedPoint;
import io.github.hessketch.inference.internal.objective.Movement;
import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.inference.internal.penalty.Subproblem;
import io.github.hessketch.inference.internal.preconditioner.Preconditioner;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Takes steps with one preconditioner. Without a constraint they are those of L-BFGS on top of it;
 * with one, the model's own, whose length follows the curvature along the last step.
 */
final class Stepper {
  /** No row's entries are so large that a shorter step could help, so a rejected one is idle. */
  private static final double SHORTEST = 1e-100;

  final Subproblem subproblem;
  private final Preconditioner preconditioner;
  private final LineSearch search = new LineSearch();
  private final Lbfgs lbfgs = new Lbfgs();
  private boolean hasMoved;
  private boolean metFlatRow;
  private boolean crossedKink;
  private @Nullable EvaluatedPoint blocked;
  private double lastDecrement = Double.NaN;

  Stepper(Objective objective, Preconditioner preconditioner) {
    this.preconditioner = preconditioner;
    subproblem = preconditioner.subproblem(objective.penalty);
    search.restart(preconditioner.safeStep());
  }

  boolean hasMoved() {
    return hasMoved;
  }

  /**
   * Returns whether a step was turned back by a row whose curvature in the model was negligible.
   */
  boolean metFlatRow() {
    return metFlatRow;
  }

  /** Returns whether a step has needed the exact line search. */
  boolean crossedKink() {
    return crossedKink;
  }

  /** Returns whether a step from this point was turned back by a row that was left out. */
  boolean metDroppedRow(EvaluatedPoint point) {
    return point.equals(blocked);
  }

  ModelStep propose(Objective objective, EvaluatedPoint point) {
    ModelStep step = new ModelStep(objective, point, preconditioner, subproblem, search.length());
    boolean fresh = point.since(preconditioner.anchor).changedShare() <= NewtonSketch.STALE_SHARE;
    if (!preconditioner.exact() && !point.precise() && fresh) {
      objective.log.countContraction(preconditioner.name(), step.decrement() / lastDecrement);
    }
    lastDecrement = step.decrement();
    return step;
  }

  /**
   * Evaluates the end of a step. Returns the point to go on from, or null to try a shorter step.
   */
  @Nullable EvaluatedPoint attempt(ModelStep model) {
    Objective objective = model.objective;
    EvaluatedPoint point = model.from;
    HessianFactor factor = preconditioner.dense();
    double[][] next = model.next;
    double[][] image = model.image;
    if (objective.smooth()) {
      image = new double[][] {lbfgs.improve(model.image[0])};
      next = new double[][] {Vectors.plus(point.x[0], 1, factor.unwhiten(image[0]))};
      if (!preconditioner.lacksRank) {
        factor.shorten(next[0]);
      }
    }
    EvaluatedPoint trial = objective.evaluate(next, point.precise(), preconditioner.anchor);
    double[][] step = Vectors.plus(next, -1, point.x);
    double[][] change = Vectors.plus(model.descent, -1, objective.descent(trial));
    if (point.precise()) {
      change =
          Vectors.plus(
              change,
              1,
              Vectors.plus(objective.descentLow(point), -1, objective.descentLow(trial)));
    }
    double squaredLength = dot(image, image);
    double promised = dot(image, model.image) / model.length;
    double curvature = dot(step, change);
    double rise = objective.value(trial) - objective.value(point);
    double magnitude = objective.magnitude(point);
    boolean visible = Roundoff.visible(rise, magnitude);
    // Along a step within the rounding of x, the change of the gradient is noise.
    if (!(promised > 0)
        || (!visible && Math.sqrt(squaredLength) <= Roundoff.ARITHMETIC * scaledNorm(point.x))) {
      search.restart(preconditioner.safeStep());
      lbfgs.clear();
      hasMoved = true;
      return visible ? point : trial;
    }
    Movement before = point.since(preconditioner.anchor);
    Movement after = trial.since(preconditioner.anchor);
    double quotient = curvature / squaredLength;
    preconditioner.observe(
        quotient / Math.max(before.greatestRatio(), after.greatestRatio()),
        quotient / Math.min(before.leastRatio(), after.leastRatio()));
    if (!search.accepts(promised, curvature, rise, magnitude)) {
      metFlatRow |= after.greatestRatio() > 1 / Roundoff.NEGLIGIBLE;
      blocked = point.hasSaturatedRows() && Double.isInfinite(after.greatestRatio()) ? point : null;
      if (point.hasLinearRows()
          && !objective.problem.loss.logarithmic()
          && !Roundoff.visible(promised, magnitude)) {
        return pastKink(objective, point, step, promised);
      }
      return model.length < SHORTEST ? point : null;
    }
    if (objective.smooth()) {
      lbfgs.learn(image[0], factor.whiten(change[0]));
      search.setLength(1);
    } else if (preconditioner.exact() && objective.problem.quadratic()) {
      search.restart(1);
    }
    hasMoved = true;
    return trial;
  }

  /**
   * Moves to the minimum along a step that a kink has turned back. Backtracking would stop short of
   * the kink each time, and the objective's changes are too small to show where it is.
   */
  private EvaluatedPoint pastKink(
      Objective objective, EvaluatedPoint point, double[][] step, double slope) {
    double share = LineMinimum.of(objective, point.x[0], step[0], slope);
    double[][] x = objective.penalty.feasible(Vectors.plus(point.x, share, step));
    search.restart(preconditioner.safeStep());
    lbfgs.clear();
    metFlatRow = true;
    crossedKink = true;
    hasMoved = true;
    return objective.evaluate(x, point.precise(), preconditioner.anchor);
  }

  private double scaledNorm(double[][] x) {
    return Vectors.norm(Arrays.stream(x).mapToDouble(preconditioner.factor::scaledNorm).toArray());
  }

  private static double dot(double[][] first, double[][] second) {
    double sum = 0;
    for (int c = 0; c < first.length; c++) {
      sum += Vectors.dot(first[c], second[c]);
    }
    return sum;
  }
}
