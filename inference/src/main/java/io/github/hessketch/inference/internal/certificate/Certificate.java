package io.github.hessketch.inference.internal.certificate;

import io.github.hessketch.inference.Status;
import io.github.hessketch.inference.internal.SolveLog;
import io.github.hessketch.inference.internal.objective.EvaluatedPoint;
import io.github.hessketch.inference.internal.objective.Movement;
import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.inference.internal.objective.RowCurvatures;
import io.github.hessketch.inference.internal.objective.StepEffect;
import io.github.hessketch.inference.internal.preconditioner.Preconditioner;
import io.github.hessketch.inference.internal.preconditioner.Probes;
import io.github.hessketch.linalg.internal.factor.Factor;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Decides the status of a solve, from a point, its recomputed gradient and a {@link ModelStep} p.
 * If R'R ≤ σ²H between x and the optimum, for the Hessian H, then
 *
 * <pre>‖x − x*‖_H ≤ ‖p‖_H + σ‖Rp‖/t,</pre>
 *
 * and without a constraint the first term falls away. It holds however x was found, at any scale of
 * R. Where H varies, a pass checks that no row's curvature changes within reach of the step, and
 * measures the factor that takes H's norm to that of the predictions.
 */
public final class Certificate {
  /** The share of its curvature that a row may lose within reach. An enormous entry loses most. */
  private static final double MOST_DRIFT = 0.2;

  /** A forecast counts on a new factor where a row's curvature has fallen below this share. */
  public static final double STALEST = 1e-4;

  /**
   * The error need not lie along the step or the probe, so it may have this many times their gain.
   */
  private static final double UNPROBED = 2;

  /** Rows that are this share of the whole are within a few thousand of its roundings. */
  private static final double DROWNED = 1e-12;

  private final Objective objective;
  private final Tolerance tolerance;

  /** The last measured ratio of a length in the predictions to that in H's norm. */
  private double lastGain;

  /** The last measured effect of rounding x on the predictions. */
  private double lastBlur;

  public Certificate(Objective objective, double tolerance) {
    this.objective = objective;
    this.tolerance = new Tolerance(objective, tolerance);
  }

  public Tolerance tolerance() {
    return tolerance;
  }

  /** Guesses what {@link #judge} would say, at no pass. */
  public Judgement forecast(ModelStep step) {
    if (objective.allCertain(step.from)) {
      return Judgement.EXACT;
    }
    Movement movement = step.from.since(step.preconditioner.anchor);
    double stretch =
        step.preconditioner.stretch() / Math.sqrt(Math.max(STALEST, movement.leastRatio()));
    double gain = Math.max(lastGain, movement.gain());
    return tolerance.compare(
        step, bounds(step, stretch, guessedNorms(step)), atLeastMean(step, gain), lastBlur, false);
  }

  /** Bounds the error, at one pass or none. */
  public Judgement judge(ModelStep step) {
    Preconditioner preconditioner = step.preconditioner;
    if (objective.problem.quadratic()) {
      double[] norms = guessedNorms(step);
      if (!objective.smooth() && !preconditioner.exact()) {
        double[] energies = objective.hessianTimes(objective.problem.rows, step.step).energies;
        Arrays.setAll(norms, c -> Math.sqrt(energies[c]));
      }
      return tolerance.compare(step, bounds(step, preconditioner.stretch(), norms), 1, 0, true);
    }
    if (objective.allCertain(step.from)) {
      return Judgement.EXACT.withGap(objective.smooth() ? Double.NaN : objective.value(step.from));
    }
    double stretch =
        preconditioner.stretch() / Math.sqrt(step.from.since(preconditioner.anchor).leastRatio());
    double[] random = Probes.normal(preconditioner.factor.rank());
    double[] probe =
        preconditioner.factor.unwhiten(Vectors.times(1 / Vectors.norm(random), random));
    // The Newton step is up to σ²/t times p. The probe stands for what rounding may hide of it.
    double reach = 2 * Math.max(1, stretch * stretch / step.length);
    double hidden = step.resolutions[0] + step.length * tolerance.gradientNoise(step, 0);
    StepEffect effect = objective.measure(step.from, step.step[0], probe, reach, reach * hidden);
    double norm = Math.hypot(effect.hessianNorm(), Math.sqrt(2 * objective.ridge(step.step[0])));
    // The probe has unit length in R's norm, and so at least 1/σ in H's.
    double probed = preconditioner.stretch() * effect.probeNorm();
    lastGain = UNPROBED * Math.max(probed, norm > 0 ? effect.stepNorm() / norm : 0);
    double held = effect.drift() <= MOST_DRIFT ? 1 - effect.drift() : 0;
    lastBlur = effect.blur();
    double[] bounds = bounds(step, stretch / held, new double[] {norm});
    return tolerance.compare(step, bounds, atLeastMean(step, lastGain), lastBlur, true);
  }

  /**
   * ‖p‖_H is at most a tenth above ‖Rp‖ for an exact factor, and for a sketch about as much as was
   * seen.
   */
  private static double[] guessedNorms(ModelStep step) {
    double[] norms = new double[step.image.length];
    Arrays.setAll(norms, c -> excessOfH(step) * Vectors.norm(step.image[c]));
    return norms;
  }

  private static double excessOfH(ModelStep step) {
    return 1.1 / Math.sqrt(Math.min(1, step.preconditioner.safeStep()));
  }

  /** Returns the right side of the inequality for each output. */
  private double[] bounds(ModelStep step, double stretch, double[] hessianNorms) {
    double[] bounds = new double[hessianNorms.length];
    for (int c = 0; c < bounds.length; c++) {
      double length = Vectors.norm(step.image[c]);
      if (objective.smooth()) {
        bounds[c] = stretch * length / step.length;
      } else {
        // A step shorter than the rounding of x is lost in x + p.
        double terms = step.preconditioner.factor.scaledNorm(step.from.x[c]);
        double lost = Vectors.EPSILON / 2 * Math.max(terms, tolerance.terms(step, c));
        double unknown = step.resolutions[c] + lost;
        bounds[c] =
            hessianNorms[c]
                + excessOfH(step) * step.resolutions[c]
                + stretch * (length + unknown) / step.length;
      }
      bounds[c] =
          step.preconditioner.blind || Double.isNaN(bounds[c])
              ? Double.POSITIVE_INFINITY
              : bounds[c];
    }
    return bounds;
  }

  private static double atLeastMean(ModelStep step, double gain) {
    return step.preconditioner.provenGain.orElse(
        Math.max(gain, 1 / Math.sqrt(step.from.meanCurvature())));
  }

  /**
   * Ends a solve at a judged point: as converged if that is certified, else for the given reason.
   */
  public Outcome conclude(ModelStep step, Judgement judgement, Status otherwise) {
    if (!judgement.certified()) {
      return unfinished(step, judgement, otherwise);
    }
    warnOfRounding(objective.log, judgement.error(), tolerance.relative());
    Factor factor = step.preconditioner.factor;
    if (objective.allCertain(step.from)
        || (step.from.hasSpentRows() && factor.rank() < factor.columns())) {
      objective.log.warn(
          "some rows are predicted with certainty; a coefficient that only they determine is one of many"
              + " that double precision cannot tell apart. A ridge picks one");
    }
    double gap = judgement.gap();
    if (step.from.hasStraightRows() && Flatness.found(objective, step)) {
      gap += Gap.withoutCurvature(objective, step);
      objective.log.warn(
          "the loss is flat along some direction, as only rows on its straight parts depend on it; the"
              + " objective is at its minimum, but other coefficients may be as good. A ridge picks one");
    }
    return new Outcome(Status.CONVERGED, step.from, judgement.error(), gap);
  }

  /** Returns the best point, evaluated precisely, since a plain pass may be why it seemed best. */
  private Outcome unfinished(ModelStep step, Judgement judgement, Status reason) {
    EvaluatedPoint best = Objects.requireNonNullElse(objective.best(), step.from);
    if (!objective.problem.quadratic() && Separation.proven(objective, step.from.x[0])) {
      return new Outcome(Status.SEPARABLE, best, judgement.error(), judgement.gap());
    }
    if (step.preconditioner.blind || objective.problem.lightShare(0) < DROWNED) {
      objective.log.warn(
          "a few rows outweigh the others by more than double precision can hold; look for a fill"
              + " value or an enormous weight");
    }
    best = best.precise() ? best : objective.evaluate(best.x, true, best.curvatures());
    double rise = Math.max(0, objective.reportedValue(best) - objective.reportedValue(step.from));
    return new Outcome(reason, best, judgement.error(), judgement.gap() + rise);
  }

  /**
   * Takes how the solve of a working set ended to the same point among all columns. What it cannot
   * certify there has stalled, unless the set's solve gave another reason.
   *
   * @param doubts what {@link Screening#doubts} says of a solve to the full tolerance, if anything
   */
  public Outcome extend(Outcome part, EvaluatedPoint point, double @Nullable [] doubts) {
    boolean converged = part.status() == Status.CONVERGED;
    if (converged && doubts != null && Arrays.stream(doubts).allMatch(doubt -> doubt <= 0)) {
      return new Outcome(Status.CONVERGED, point, part.error(), part.gap());
    }
    double error = converged ? tolerance.ofExactFit(point, part.error()) : Double.NaN;
    warnOfRounding(objective.log, error, tolerance.relative());
    double gap = part.gap() + Gap.toInfimum(objective, point);
    Status otherwise = converged ? Status.STALLED : part.status();
    return new Outcome(Double.isNaN(error) ? otherwise : Status.CONVERGED, point, error, gap);
  }

  /** Returns the outcome of a separable problem if the way to this point shows a ray, else null. */
  public @Nullable Outcome separation(EvaluatedPoint point, RowCurvatures anchor) {
    return Separation.shown(objective, point, anchor)
        ? new Outcome(Status.SEPARABLE, point, Double.NaN, Double.NaN)
        : null;
  }

  /** Warns if a certified error is above the tolerance. */
  public static void warnOfRounding(SolveLog log, double error, double tolerance) {
    if (tolerance > 0 && error > tolerance) {
      BigDecimal roundedUp = new BigDecimal(error).round(new MathContext(2, RoundingMode.UP));
      log.warn(
          String.format(
              Locale.ROOT,
              "double precision limits the error of this problem to at most %.1e, above the tolerance",
              roundedUp));
    }
  }
}
