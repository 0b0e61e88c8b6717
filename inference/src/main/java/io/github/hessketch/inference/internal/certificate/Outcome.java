package io.github.hessketch.inference.internal.certificate;

import io.github.hessketch.inference.Status;
import io.github.hessketch.inference.internal.Roundoff;
import io.github.hessketch.inference.internal.SolveLog;
import io.github.hessketch.inference.internal.objective.EvaluatedPoint;
import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.linalg.internal.factor.Factor;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.linalg.internal.support.Deadline;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * How a solve ended. Only this package says that one has converged or is separable, and nothing
 * changes the point or the status afterwards.
 *
 * @param error the estimated relative error, or NaN
 * @param gap a bound on how far the objective is above its minimum, or NaN
 * @param ray a direction along which the loss falls for ever; empty unless it is separable
 */
@SuppressWarnings("ArrayRecordComponent") // outcomes are never compared
public record Outcome(Status status, EvaluatedPoint point, double error, double gap, double[] ray) {
  /** Takes an outcome without a ray. */
  public Outcome(Status status, EvaluatedPoint point, double error, double gap) {
    this(status, point, error, gap, new double[0]);
  }

  /** Returns the outcome of a step whose verdict is certified, and logs the warnings that apply. */
  public static Outcome converged(ModelStep step, Judgement verdict, double tolerance) {
    Objective objective = step.objective;
    Factor factor = step.preconditioner.factor;
    warnOfRounding(objective.log, verdict.error(), tolerance);
    if (objective.allCertain(step.from)
        || (step.from.hasSaturatedRows() && factor.rank() < factor.columns())) {
      objective.log.warn(
          "some rows are predicted with certainty; a coefficient that only they determine is one of many"
              + " that double precision cannot tell apart"
              + ridgeAdvice(objective));
    }
    if (verdict.flat()) {
      objective.log.warn(
          "the loss is flat along some direction, as only rows on its linear parts depend on it; the"
              + " objective is at its minimum, but other coefficients may be as good"
              + ridgeAdvice(objective));
    }
    // Even an exact fit is to the targets less their offsets, as rounded.
    double error = Math.max(verdict.error(), objective.problem.hasOffsets ? Vectors.EPSILON : 0);
    return new Outcome(Status.CONVERGED, step.answer, error, verdict.gap());
  }

  /** Returns the outcome of a point if its verdict meets the tolerance, and else null. */
  public static @Nullable Outcome ifMet(Judgement verdict, EvaluatedPoint point) {
    return verdict.reaches(Judgement.Grade.MET)
        ? new Outcome(Status.CONVERGED, point, verdict.error(), verdict.gap())
        : null;
  }

  private static String ridgeAdvice(Objective objective) {
    return Vectors.largest(objective.ridges) > 0 ? "" : ". A ridge picks one";
  }

  /**
   * Returns the outcome of a solve that ends without a certificate, unless it proves separable. The
   * best point is evaluated precisely, since a plain pass's rounding may be why it seemed best.
   */
  public static Outcome unfinished(
      ModelStep step, Judgement verdict, EvaluatedPoint best, Status reason) {
    Objective objective = step.objective;
    double[] ray =
        objective.problem.quadratic() ? null : Separation.near(objective, step.from.x[0]);
    if (ray != null) {
      return new Outcome(Status.SEPARABLE, best, Double.NaN, Double.NaN, ray);
    }
    boolean lacksRank = step.preconditioner.lacksRank;
    if (lacksRank && step.from.hasCertainRows()) {
      objective.log.warn(
          "some rows are predicted with such certainty that double precision loses them beside the"
              + " others; the data is nearly separable or has an enormous entry. A larger ridge helps");
    } else if (lacksRank || objective.problem.lightShare(0) < Roundoff.NEGLIGIBLE) {
      objective.log.warn(
          "a few rows outweigh the others by more than double precision can hold; look for a fill"
              + " value or an enormous weight");
    }
    EvaluatedPoint point =
        best.precise() ? best : objective.evaluate(best.x, true, best.curvatures());
    double rise = Math.max(0, objective.reportedValue(point) - objective.reportedValue(step.from));
    return new Outcome(reason, point, verdict.error(), verdict.gap() + rise);
  }

  /** Returns the outcome of a separable problem if the way to this point shows a ray, else null. */
  public static @Nullable Outcome ifSeparable(ModelStep step, EvaluatedPoint point) {
    double[] ray = step.objective.problem.quadratic() ? null : Separation.shown(step, point);
    return ray == null ? null : new Outcome(Status.SEPARABLE, point, Double.NaN, Double.NaN, ray);
  }

  /** Returns the outcome of a solve that an interrupt or its time limit has stopped. */
  public static Outcome stopped(CancellationException cause, EvaluatedPoint best) {
    return new Outcome(statusOf(cause), best, Double.NaN, Double.NaN);
  }

  /** Tells a time limit from an interrupt. */
  public static Status statusOf(CancellationException cause) {
    return cause instanceof Deadline.Passed ? Status.TIME_LIMIT : Status.INTERRUPTED;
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
