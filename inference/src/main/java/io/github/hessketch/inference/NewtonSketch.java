package io.github.hessketch.inference;

import io.github.hessketch.inference.internal.penalty.Subproblem;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The iterative Hessian sketch for any loss and any penalty. Each step minimises a quadratic model
 * with the true gradient and the approximate Hessian M, exactly, and a line search scales M. The
 * squared loss keeps one M; another loss gets a new one whenever its curvature may have changed.
 */
final class NewtonSketch extends Iteration {
  /** Once a prediction has moved this far, its row's curvature may be off by a factor of 1.3. */
  private static final double STALE_DRIFT = 0.25;

  /** An estimate that stops falling within this factor of rounding is rounding. */
  private static final double ROUNDING_SLACK = 16;

  private static final int MOST_IDLE_STEPS = 40;
  private static final double WILD_GAIN = 1000;
  private static final int MOST_WILD_STEPS = 8;

  /** A sketch that needs more steps than this is bad, even if each gains a little. */
  private static final int MOST_SKETCHED_STEPS = 300;

  private final boolean quadratic;

  NewtonSketch(Objective objective, Metrics metrics, Settings settings, Progress progress) {
    super(objective, metrics, settings, progress);
    quadratic = objective.design.quadratic();
  }

  @Override
  @Nullable Outcome attempt(@Nullable Point neighbour) {
    if (quadratic) {
      Metric metric = metrics.constant();
      Point origin = neighbour == null ? metric.sketchedOrigin() : neighbour;
      Subproblem subproblem = objective.penalty.subproblem(metric.factor);
      double[][] start = subproblem.solve(origin.x, objective.descent(origin), 1);
      return new Descent(metric, subproblem, objective.evaluate(start, false)).run();
    }
    double[][] start =
        objective.penalty.feasible(neighbour == null ? objective.design.origin() : neighbour.x);
    Metric metric = metrics.at(start, 0);
    return new Descent(
            metric, objective.penalty.subproblem(metric.factor), objective.evaluate(start, false))
        .run();
  }

  /** The state of one attempt. */
  private final class Descent {
    private final LineSearch search = new LineSearch();
    private Metric metric;
    private Subproblem subproblem;
    private Point point;
    private int round;

    /** A bound on how far any prediction has moved since the metric was made. */
    private double drift;

    /** ‖Ap‖ / ‖Rp‖ for the last step: it turns errors in the Hessian's norm into errors in Ax. */
    private double gain = 1;

    /** What the last step proved of the errors; a sketch may be blind where a constraint is. */
    private final double[] provenErrors = new double[objective.design.rows.outputs()];

    private double lowestUnmet = Double.POSITIVE_INFINITY;
    private int idleSteps;
    private int wildSteps;
    private int sketchedSteps;
    private boolean nearlySeparated;

    Descent(Metric metric, Subproblem subproblem, Point point) {
      this.metric = metric;
      this.subproblem = subproblem;
      this.point = point;
      Arrays.fill(provenErrors, metric.exact ? 0 : Double.POSITIVE_INFINITY);
    }

    @Nullable Outcome run() {
      while (true) {
        double[][] next = subproblem.solve(point.x, objective.descent(point), search.length());
        double[][] step = Vectors.plus(next, -1, point.x);
        double[] lengths = lengths(metric, step);
        double[] errors = errors(lengths);
        double error = accuracy.relative(errors);
        double unmet = accuracy.unmet(errors, Accuracy.floors(point), 2);
        idleSteps = unmet < 0.9 * lowestUnmet ? 0 : idleSteps + 1;
        lowestUnmet = Math.min(lowestUnmet, unmet);
        boolean stuck = idleSteps >= (metric.exact ? 2 : 8);
        if (!point.precise()
            && (stuck || nearlySeparated || error < 3 * accuracy.noise(point, metric, quadratic))) {
          point = objective.evaluate(point.x, true);
          resetPatience();
          continue;
        }
        boolean atRounding =
            point.precise() && accuracy.unmet(errors, roundingErrors(), ROUNDING_SLACK) == 0;
        if (Double.isFinite(subproblem.resolution(0))
            && !nearlySeparated
            && (unmet == 0 || (atRounding && (stuck || idleSteps >= 3)))) {
          return new Outcome(Status.CONVERGED, point, error);
        }
        if (exhausted()) {
          return stop(Status.ITERATION_LIMIT, point, error);
        }
        if (Double.isNaN(unmet)
            || idleSteps >= (Double.isFinite(subproblem.resolution(0)) ? MOST_IDLE_STEPS : 4)) {
          return nearlySeparated ? stop(Status.SEPARABLE, point, error) : stalled(point, error);
        }
        boolean moved = tryStep(next, step, Vectors.dot(lengths, lengths), atRounding);
        count(() -> point.x);
        if (metric.provenBad()) {
          metrics.rejectAsIllConditioned(metric);
          return null;
        }
        // Where the curvature has vanished, a sketch's cross-talk throws the predictions far off.
        wildSteps += !moved && !metric.exact && gain > WILD_GAIN ? 1 : 0;
        sketchedSteps += metric.exact ? 0 : 1;
        if ((wildSteps == MOST_WILD_STEPS || sketchedSteps == MOST_SKETCHED_STEPS)
            && metrics.rejectAsStalled()) {
          return null;
        }
        if (moved && !quadratic) {
          if (Separation.proven(objective, point, step[0])) {
            return stop(Status.SEPARABLE, point, error);
          }
          nearlySeparated = Separation.likely(objective, point, step[0]);
          renewMetricIfStale();
        }
      }
    }

    /** A step of length t is about t times the error, in M's norm. */
    private double[] errors(double[] lengths) {
      double length = Math.min(search.length(), Math.max(1, metric.safeStep()));
      double[] errors = new double[lengths.length];
      for (int c = 0; c < errors.length; c++) {
        // A metric far above the Hessian makes steps so short that they vanish in the rounding of
        // x.
        double lost = metric.exact ? 0 : Vectors.EPSILON * metric.factor.scaledNorm(point.x[c]);
        errors[c] =
            Math.exp(drift / 2)
                * gain
                * Math.max(provenErrors[c], metric.stretch() * (lengths[c] + lost) / length);
      }
      return errors;
    }

    /**
     * At a constrained optimum the gradient is not 0, so its own rounding moves the solution too.
     */
    private double[] roundingErrors() {
      double[][] descent = objective.descent(point);
      double[] floors = Accuracy.floors(point);
      for (int c = 0; c < floors.length; c++) {
        double strongest = 0;
        for (int j = 0; j < descent[c].length; j++) {
          boolean moves = point.x[c][j] != 0 || !metric.exact;
          double size = Math.max(Math.abs(descent[c][j]), Math.abs(point.descent[c][j]));
          strongest = Math.max(strongest, moves ? size / metric.factor.scale(j) : 0);
        }
        // A sketch's condition number may be its own fault, so it excuses little.
        double excused = metric.exact ? Double.POSITIVE_INFINITY : 1e-11 * accuracy.size(c);
        floors[c] +=
            Vectors.EPSILON * accuracy.size(c)
                + Math.min(excused, Vectors.EPSILON * metric.factor.condition() * strongest);
        floors[c] += Math.min(subproblem.resolution(c), 1e-8 * accuracy.size(c));
        floors[c] *= Math.min(gain, 1e4) * Math.max(1, Math.min(metric.stretch() / 2, 100));
      }
      return floors;
    }

    /** Evaluates the subproblem's solution, and moves there if the line search agrees. */
    private boolean tryStep(
        double[][] next, double[][] step, double squaredLength, boolean atRounding) {
      Point trial = objective.evaluate(next, point.precise(), quadratic ? null : step[0]);
      double[][] change = Vectors.plus(objective.descent(point), -1, objective.descent(trial));
      double length = search.length();
      if (atRounding || squaredLength == 0) {
        search.restart(metric.safeStep()); // differences of gradients are noise here
      } else {
        double curvature = 0;
        for (int c = 0; c < step.length; c++) {
          curvature += Vectors.dot(step[c], change[c]);
        }
        if (drift + trial.movement.largest <= 2 * STALE_DRIFT) {
          metric.observe(curvature / squaredLength);
        }
        if (!search.accepts(
            squaredLength, curvature, objective.value(point), objective.value(trial))) {
          return false;
        }
        gain = Math.max(1, Math.sqrt(trial.movement.squares / squaredLength));
        if (metric.exact && quadratic) {
          search.restart(1);
        }
      }
      for (int c = 0; c < step.length && !metric.exact; c++) {
        // (H − M/t)p is a subgradient of the objective at the new point.
        double[] subgradient =
            Vectors.plus(
                metric.factor.whiten(change[c]), -1 / length, metric.factor.times(step[c]));
        provenErrors[c] = metric.stretch() * Vectors.norm(subgradient);
      }
      point = trial;
      drift += trial.movement.largest;
      return true;
    }

    private void renewMetricIfStale() {
      boolean nextRound = metrics.hasRoundAfter(round);
      if (drift > STALE_DRIFT || nextRound) {
        round += nextRound ? 1 : 0;
        metric = metrics.at(point.x, round);
        subproblem = objective.penalty.subproblem(metric.factor);
        if (metric.exact) {
          Arrays.fill(provenErrors, 0);
        }
        search.restart(metric.exact ? 1 : Math.min(1, Math.max(search.length(), 0.3)));
        drift = 0;
        resetPatience();
      }
    }

    private void resetPatience() {
      idleSteps = 0;
      lowestUnmet = Double.POSITIVE_INFINITY;
    }
  }
}
