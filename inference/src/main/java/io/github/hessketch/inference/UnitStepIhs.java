package io.github.hessketch.inference;

import io.github.hessketch.inference.internal.penalty.NoPenalty;
import io.github.hessketch.inference.internal.penalty.Subproblem;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The iterative Hessian sketch as the paper runs it: from x = 0, with a new sketch in every
 * iteration, and no line search. It diverges when the sketches are poor.
 */
final class UnitStepIhs extends Iteration {
  private static final double DIVERGED_GROWTH = 1e30;

  UnitStepIhs(Objective objective, Metrics metrics, Settings settings, Progress progress) {
    super(objective, metrics, settings, progress);
    if (!objective.design.quadratic()) {
      throw new InvalidInputException(
          "unit steps are for the squared loss; the logistic and Poisson losses need the line search");
    }
  }

  @Override
  Outcome attempt(@Nullable Point neighbour) {
    Point point =
        objective.evaluate(
            neighbour == null ? objective.design.origin() : objective.penalty.feasible(neighbour.x),
            false);
    double first = objective.value(point);
    Point previous = null;
    for (int round = 0; ; round++) {
      Metric metric = metrics.at(point.x, round);
      Subproblem subproblem = objective.penalty.subproblem(metric.factor);
      double[][] next = subproblem.solve(point.x, objective.descent(point), 1);
      double[] errors =
          Vectors.times(metric.stretch(), lengths(metric, Vectors.plus(next, -1, point.x)));
      for (int c = 0;
          previous != null && c < errors.length && !(objective.penalty instanceof NoPenalty);
          c++) {
        // A constraint can hide a long step from a sketch that is blind to it, but not from the
        // gradient.
        double[] change = Vectors.plus(point.descent[c], -1, previous.descent[c]);
        errors[c] = Math.max(errors[c], Vectors.norm(metric.factor.whiten(change)));
      }
      double error = accuracy.relative(errors);
      boolean precise = point.precise() || error < 100 * accuracy.noise(point, metric, true);
      double slack = 8 * metric.stretch();
      if (round > 0
          && Double.isFinite(subproblem.resolution(0))
          && precise == point.precise()
          && accuracy.unmet(errors, Accuracy.floors(point), slack) == 0) {
        return new Outcome(Status.CONVERGED, point, error);
      }
      if (exhausted()) {
        return stop(Status.ITERATION_LIMIT, point, error);
      }
      previous = point;
      point = objective.evaluate(next, precise);
      if (!(objective.value(point) <= DIVERGED_GROWTH * first)) {
        return stop(Status.DIVERGED, point, error);
      }
      count(() -> next);
    }
  }
}
