package io.github.hessketch.inference.sweep;

import io.github.hessketch.inference.Solution;

/** What the sweep makes of one solve. */
enum Finding {
  /** Converged, and within the tolerance. */
  CONVERGED(false),
  /** Converged above the tolerance, and within the error that it states. */
  CONVERGED_AS_STATED(false),
  /** Converged in the objective alone, with a warning that the loss is flat there. */
  CONVERGED_FLAT(false),
  SEPARABLE(false),
  /** Did not converge, though a minimiser exists. */
  GAVE_UP(false),
  /** The same, where the minimiser itself is off by over 1e-3 once it is rounded to doubles. */
  GAVE_UP_BEYOND_DOUBLES(false),
  /** Neither converged nor separable, where no minimiser exists. */
  RAY_NOT_FOUND(false),
  /** Threw {@code InvalidInputException}. */
  REFUSED(false),
  /** The oracle has no proof to judge it by. */
  NOT_JUDGED(false),

  /** Converged, with an error above both the tolerance and its estimate. */
  WRONG_ERROR(true),
  /** The same, by over 1000 times. */
  WRONG_ANSWER(true),
  /** Converged at a tight tolerance, but off by over 1e-3 in the rows beside a dominant one. */
  WRONG_IN_LIGHT_ROWS(true),
  /** Converged in the rows that are not certain, but with the objective too high. */
  WRONG_OBJECTIVE(true),
  /** Converged above the tolerance without a warning. */
  NO_WARNING(true),
  /** Converged where no minimiser exists. */
  NO_MINIMISER(true),
  /** Separable where there is no ray. */
  NO_RAY(true),
  /** The gap is below the true excess. */
  WRONG_GAP(true),
  /** The same, by less than the objective's own rounding. */
  WRONG_GAP_IN_ROUNDING(true),
  INFEASIBLE(true),
  CRASHED(true);

  final boolean fault;

  Finding(boolean fault) {
    this.fault = fault;
  }

  /** Judges a converged solve by its true error. */
  static Finding ofConverged(Solution solution, double tolerance, double error) {
    double stated = solution.estimatedError();
    double allowed = stated > tolerance ? stated : tolerance;
    if (!(error <= allowed)) {
      return error > 1000 * Math.max(allowed, 1e-16) ? WRONG_ANSWER : WRONG_ERROR;
    }
    if (tolerance > 0 && !(stated <= tolerance) && solution.warnings().isEmpty()) {
      return NO_WARNING;
    }
    return error <= tolerance ? CONVERGED : CONVERGED_AS_STATED;
  }
}
