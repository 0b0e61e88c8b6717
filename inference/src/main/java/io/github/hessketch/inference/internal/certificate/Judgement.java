package io.github.hessketch.inference.internal.certificate;

import java.util.List;

/**
 * What the {@link Certificate} says of a point.
 *
 * @param gap a bound on how far the objective is above its minimum, in the caller's units, or NaN
 * @param flat whether some direction has hardly any curvature but an artificial one, so that the
 *     error says nothing about x along it
 */
public record Judgement(List<Part> parts, double gap, boolean flat) {
  /** How an error compares with its goal, from best to worst. */
  public enum Grade {
    /** It meets the tolerance. */
    MET,
    /** It is within a few times its rounding terms, so that no step could reduce it. */
    AT_ROUNDING,
    /** It is near enough to them to be accepted once the steps have stopped gaining. */
    NEAR_ROUNDING,
    /** It is too large, or not known. */
    UNMET
  }

  /**
   * The verdict on one output.
   *
   * @param strictness the share of the tolerance that it must meet
   */
  public record Part(ErrorBudget budget, double strictness, Grade grade) {}

  /** Returns the largest of the outputs' estimated errors. */
  public double error() {
    double error = 0;
    for (Part part : parts) {
      error = Math.max(error, part.budget.total());
    }
    return error;
  }

  /** Returns whether every output has this grade or a better one. */
  public boolean reaches(Grade grade) {
    for (Part part : parts) {
      if (part.grade.compareTo(grade) > 0) {
        return false;
      }
    }
    return true;
  }

  /** Returns whether the point may be called converged. */
  public boolean certified() {
    return reaches(Grade.NEAR_ROUNDING);
  }
}
