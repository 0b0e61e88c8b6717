package io.github.hessketch.inference.internal.certificate;

/**
 * What the certificate says of a point. Errors are ‖A(x − x*)‖ / ‖b‖, the largest over the outputs.
 *
 * @param error an upper bound on the error; infinite if there is none
 * @param shortfall the same over the outputs that miss the tolerance; 0 if none does
 * @param overRounding how many times that is what rounding alone explains; infinite if rounding is
 *     no excuse
 * @param needsPrecision whether the rounding of a plain pass would show at the tolerance
 * @param noisy whether that rounding is already much of the bound
 * @param gap an upper bound on how far the objective is above its minimum, in the caller's units
 */
public record Judgement(
    double error,
    double shortfall,
    double overRounding,
    boolean needsPrecision,
    boolean noisy,
    double gap) {
  /**
   * Each of the bound's few factors of safety, and a sketch's condition number, multiply rounding.
   */
  private static final double MOST_OVER_ROUNDING = 1000;

  /** An iterate that is rounded to doubles cannot do better than this. */
  private static final double LEAST_OVER_ROUNDING = 4;

  static final Judgement EXACT = within(0);

  static final Judgement UNBOUNDED =
      new Judgement(
          Double.POSITIVE_INFINITY,
          Double.POSITIVE_INFINITY,
          Double.POSITIVE_INFINITY,
          false,
          false,
          Double.NaN);

  /** Returns that of an error which needs no further step. */
  static Judgement within(double error) {
    return new Judgement(error, 0, 0, false, false, Double.NaN);
  }

  /** Returns the worse of two outputs' judgements in each respect. */
  Judgement and(Judgement other) {
    return new Judgement(
        Math.max(error, other.error),
        Math.max(shortfall, other.shortfall),
        Math.max(overRounding, other.overRounding),
        needsPrecision || other.needsPrecision,
        noisy || other.noisy,
        Double.NaN);
  }

  Judgement withGap(double bound) {
    return new Judgement(error, shortfall, overRounding, needsPrecision, noisy, bound);
  }

  /** Returns whether the tolerance is met, or the error is that of rounding. */
  public boolean certified() {
    return overRounding <= MOST_OVER_ROUNDING;
  }

  /** Returns whether a loop should stop here, given whether its steps still gain. */
  public boolean ends(boolean gaining) {
    return gaining ? overRounding <= LEAST_OVER_ROUNDING : certified();
  }
}
