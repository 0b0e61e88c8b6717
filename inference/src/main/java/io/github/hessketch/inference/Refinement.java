package io.github.hessketch.inference;

import io.github.hessketch.inference.internal.penalty.Subproblem;
import io.github.hessketch.linalg.internal.kernel.Kernels;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Least squares without constraints. It starts from the sketched problem's solution and refines on
 * recomputed residuals, in twice the precision once rounding would show. Each correction is one
 * solve with an exact factor, or conjugate gradients with a sketched one. Convergence is declared
 * only from a recomputed gradient.
 */
final class Refinement extends Iteration {
  /** An estimate that stops falling this close to the rounding of x is that rounding. */
  private static final double STALLED_AT_ROUNDING = 1000;

  Refinement(Objective objective, Metrics metrics, Settings settings, Progress progress) {
    super(objective, metrics, settings, progress);
  }

  @Override
  @Nullable Outcome attempt(@Nullable Point neighbour) {
    Metric metric = metrics.constant();
    Point origin = neighbour == null ? metric.sketchedOrigin() : neighbour;
    Subproblem newton = objective.penalty.subproblem(metric.factor);
    Point point = objective.evaluate(newton.solve(origin.x, objective.descent(origin), 1), false);
    double previous = Double.POSITIVE_INFINITY;
    double lastCorrection = Double.POSITIVE_INFINITY;
    // At tolerance 0 the error in x can still fall after the error in Ax has reached rounding.
    boolean polished = settings.tolerance() > 0;
    while (true) {
      double[][] residuals = whiten(metric, objective.descent(point));
      double[] errors = new double[residuals.length];
      for (int c = 0; c < errors.length; c++) {
        errors[c] = metric.stretch() * Vectors.norm(residuals[c]);
      }
      double error = accuracy.relative(errors);
      double[] floors = Accuracy.floors(point);
      double unmet = accuracy.unmet(errors, floors, 2);
      boolean noisy = !point.precise() && accuracy.noise(point, metric, true) > 0;
      boolean stuck = unmet > 0 && !(unmet < previous / 2);
      boolean met =
          !noisy
              && (unmet == 0
                  || (stuck && accuracy.unmet(errors, floors, STALLED_AT_ROUNDING) == 0));
      if (met && (polished || exhausted() || error == 0)) {
        return new Outcome(
            Status.CONVERGED,
            metric.exact && !point.precise() ? lastStep(metric, point, residuals) : point,
            error);
      }
      if (exhausted()) {
        return stop(Status.ITERATION_LIMIT, point, error);
      }
      if (Double.isNaN(unmet) || (stuck && point.precise() && !met)) {
        return stalled(point, error);
      }
      double[][] correction =
          correction(metric, point, residuals, met ? new double[floors.length] : floors);
      if (metric.provenBad()) {
        metrics.rejectAsIllConditioned(metric);
        return null;
      }
      double size = relativeSize(metric, correction, point.x);
      polished |= met && (size <= Vectors.EPSILON || size > lastCorrection / 2);
      lastCorrection = met ? size : lastCorrection;
      boolean precise = point.precise() || noisy || stuck;
      previous = precise == point.precise() && unmet > 0 ? unmet : Double.POSITIVE_INFINITY;
      point = objective.evaluate(Vectors.plus(point.x, 1, correction), precise);
    }
  }

  private double[][] correction(Metric metric, Point point, double[][] residuals, double[] floors) {
    if (metric.exact) {
      double[][] correction = unwhiten(metric, residuals);
      count(() -> Vectors.plus(point.x, 1, correction));
      return correction;
    }
    // Products with A'A are only good to about κε, so a longer run would chase their rounding. But
    // what polishing leaves in Ax returns κ-fold in x, so it runs long all the same.
    double reachable = Math.min(1e-3, Math.max(1e-13, metric.factor.condition() * Vectors.EPSILON));
    double reduction = settings.tolerance() == 0 && point.precise() ? 1e-7 : reachable;
    double[] goals = new double[residuals.length];
    for (int c = 0; c < goals.length; c++) {
      double wanted = Math.max(0.9 * accuracy.goal(c), 0.5 * floors[c]) / metric.stretch();
      goals[c] = Math.max(wanted, reduction * Vectors.norm(residuals[c]));
    }
    ConjugateGradients solver =
        new ConjugateGradients(
            v -> objective.hessianTimes(objective.design.rows, v),
            metric.factor,
            metric::observe,
            residuals,
            goals);
    do {
      solver.step();
      count(() -> Vectors.plus(point.x, 1, solver.solution()));
    } while (!solver.done() && !exhausted() && !metric.provenBad());
    return solver.solution();
  }

  /** With an exact factor the next correction costs no pass, and its effect is known. */
  private Point lastStep(Metric metric, Point point, double[][] residuals) {
    double[][] correction = unwhiten(metric, residuals);
    Point next =
        new Point(residuals.length, metric.factor.columns(), false)
            .finish(Vectors.plus(point.x, 1, correction));
    for (int c = 0; c < residuals.length; c++) {
      int free = objective.design.free;
      Kernels.get()
          .axpy(objective.ridge, next.x[c], free, next.descent[c], free, next.x[c].length - free);
      double smooth = objective.smoothValue(point, c) - Vectors.dot(residuals[c], residuals[c]) / 2;
      next.losses[c] = Math.max(0, smooth - objective.smoothValue(next, c));
    }
    return next;
  }

  private static double relativeSize(Metric metric, double[][] correction, double[][] x) {
    double size = 0;
    for (int c = 0; c < x.length; c++) {
      double length = metric.factor.scaledNorm(correction[c]);
      size = Math.max(size, length == 0 ? 0 : length / metric.factor.scaledNorm(x[c]));
    }
    return size;
  }

  private static double[][] whiten(Metric metric, double[][] descent) {
    double[][] whitened = new double[descent.length][];
    for (int c = 0; c < descent.length; c++) {
      whitened[c] = metric.factor.whiten(descent[c]);
    }
    return whitened;
  }

  private static double[][] unwhiten(Metric metric, double[][] residuals) {
    double[][] steps = new double[residuals.length][];
    for (int c = 0; c < residuals.length; c++) {
      steps[c] = metric.factor.unwhiten(residuals[c]);
    }
    return steps;
  }
}
