package io.github.hessketch.inference;

import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A loop around an approximate Hessian, with what all such loops share. */
abstract class Iteration {
  /** Where a loop ended, and its last estimate of the relative error. */
  record Outcome(Status status, Point point, double error) {}

  final Objective objective;
  final Metrics metrics;
  final Settings settings;
  final Accuracy accuracy;
  private final Progress progress;

  Iteration(Objective objective, Metrics metrics, Settings settings, Progress progress) {
    this.objective = objective;
    this.metrics = metrics;
    this.settings = settings;
    this.progress = progress;
    accuracy = new Accuracy(objective, settings.tolerance());
  }

  /** Iterates, from the solution of a neighbouring problem if there is one. */
  final Outcome run(@Nullable Point neighbour) {
    Outcome outcome = attempt(neighbour);
    while (outcome == null) {
      outcome = attempt(neighbour);
    }
    return outcome;
  }

  /** Iterates with the current plan; returns null after rejecting it. */
  abstract @Nullable Outcome attempt(@Nullable Point start);

  final boolean exhausted() {
    return progress.iterations() >= settings.maxIterations();
  }

  final void count(Supplier<double[][]> x) {
    progress.countIteration(settings.listener(), () -> objective.design.coefficients(x.get()));
  }

  /** Ends without convergence, at the best point seen. */
  final Outcome stop(Status status, Point last, double error) {
    return new Outcome(status, Objects.requireNonNullElse(objective.best(), last), error);
  }

  /** Returns null if another plan can take over from a stalled one. */
  final @Nullable Outcome stalled(Point last, double error) {
    return metrics.rejectAsStalled() ? null : stop(Status.STALLED, last, error);
  }

  /** Returns ‖R(u − x)‖ for each output. */
  static double[] lengths(Metric metric, double[][] steps) {
    double[] lengths = new double[steps.length];
    for (int c = 0; c < steps.length; c++) {
      lengths[c] = Vectors.norm(metric.factor.times(steps[c]));
    }
    return lengths;
  }
}
