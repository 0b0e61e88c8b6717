package io.github.hessketch.inference.internal.iteration;

import io.github.hessketch.inference.internal.certificate.ModelStep;
import io.github.hessketch.inference.internal.objective.EvaluatedPoint;
import io.github.hessketch.inference.internal.objective.Movement;
import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.inference.internal.penalty.Subproblem;
import io.github.hessketch.inference.internal.preconditioner.Preconditioner;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.kernel.Vectors;

/**
 * Takes steps with one preconditioner. Without a constraint they are those of L-BFGS on top of it;
 * with one, the model's own, whose length follows the curvature along the last step.
 */
final class Stepper {
  /** Differences of gradients are noise along a step within this many roundings of x. */
  private static final double NOISE = 8 * Vectors.EPSILON;

  /**
   * A step on which a row's curvature grows this much has run into a row that the model ignored.
   */
  private static final double WALL = 1e12;

  private final Objective objective;
  private final Preconditioner preconditioner;
  private final Subproblem subproblem;
  private final LineSearch search = new LineSearch();
  private final Lbfgs lbfgs = new Lbfgs();
  private EvaluatedPoint point;
  private boolean hitWall;
  private double lastDecrement = Double.NaN;

  Stepper(
      Objective objective,
      Preconditioner preconditioner,
      Subproblem subproblem,
      EvaluatedPoint point) {
    this.objective = objective;
    this.preconditioner = preconditioner;
    this.subproblem = subproblem;
    this.point = point;
    search.restart(preconditioner.safeStep());
  }

  Stepper(Objective objective, Preconditioner preconditioner, EvaluatedPoint point) {
    this(objective, preconditioner, preconditioner.subproblem(objective.penalty), point);
  }

  EvaluatedPoint point() {
    return point;
  }

  /** Returns whether a step was turned back by a row that had no curvature to speak of. */
  boolean hitWall() {
    return hitWall;
  }

  void moveTo(EvaluatedPoint evaluated) {
    point = evaluated;
  }

  ModelStep propose() {
    ModelStep step = new ModelStep(objective, point, preconditioner, subproblem, search.length());
    boolean current = point.since(preconditioner.anchor).changedShare() <= Renewal.STALE_SHARE;
    if (!preconditioner.exact() && !point.precise() && current) {
      objective.log.countContraction(preconditioner.name(), step.decrement() / lastDecrement);
    }
    lastDecrement = step.decrement();
    return step;
  }

  /** Evaluates the end of a step, and moves there if the line search agrees. */
  boolean attempt(ModelStep model) {
    HessianFactor factor = preconditioner.dense();
    double[][] next = model.next;
    double[][] image = model.image;
    if (objective.smooth()) {
      image = new double[][] {lbfgs.improve(model.image[0])};
      next = new double[][] {Vectors.plus(point.x[0], 1, factor.unwhiten(image[0]))};
      if (!preconditioner.blind) {
        factor.shorten(next[0]);
      }
    }
    EvaluatedPoint trial = objective.evaluate(next, point.precise(), preconditioner.anchor);
    double[][] step = Vectors.plus(next, -1, point.x);
    double[][] change = Vectors.plus(model.descent, -1, objective.descent(trial));
    double squaredLength = dot(image, image);
    double promised = dot(image, model.image) / model.length;
    double curvature = dot(step, change);
    double rise = objective.value(trial) - objective.value(point);
    double magnitude = objective.magnitude(point);
    if (!(promised > 0)
        || (!LineSearch.visible(rise, magnitude)
            && Math.sqrt(squaredLength) <= NOISE * scaledNorm(point.x))) {
      search.restart(preconditioner.safeStep());
      lbfgs.clear();
      point = LineSearch.visible(rise, magnitude) ? point : trial;
      return true;
    }
    Movement before = point.since(preconditioner.anchor);
    Movement after = trial.since(preconditioner.anchor);
    double quotient = curvature / squaredLength;
    preconditioner.observe(
        quotient / Math.max(before.greatestRatio(), after.greatestRatio()),
        quotient / Math.min(before.leastRatio(), after.leastRatio()));
    if (!search.accepts(promised, curvature, rise, magnitude)) {
      hitWall |= after.greatestRatio() > WALL;
      if (point.hasSpentRows() && Double.isInfinite(after.greatestRatio())) {
        objective.keepMoreRows();
        point = objective.evaluate(point.x, point.precise(), preconditioner.anchor);
      }
      return false;
    }
    if (objective.smooth()) {
      lbfgs.learn(image[0], factor.whiten(change[0]));
      search.setLength(1);
    } else if (preconditioner.exact() && objective.problem.quadratic()) {
      search.restart(1);
    }
    point = trial;
    return true;
  }

  private double scaledNorm(double[][] x) {
    double norm = 0;
    for (double[] output : x) {
      norm = Math.hypot(norm, preconditioner.factor.scaledNorm(output));
    }
    return norm;
  }

  private static double dot(double[][] first, double[][] second) {
    double sum = 0;
    for (int c = 0; c < first.length; c++) {
      sum += Vectors.dot(first[c], second[c]);
    }
    return sum;
  }
}
