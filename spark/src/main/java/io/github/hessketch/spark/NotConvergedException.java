package io.github.hessketch.spark;

import io.github.hessketch.inference.Solution;
import io.github.hessketch.inference.Status;

/** An estimator's solve ended short of its tolerance. The message says why, and what to do. */
public final class NotConvergedException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final Status status;

  NotConvergedException(Solution solution) {
    super(reason(solution) + ". To take the best iterate instead, set allowUnconverged");
    status = solution.status();
  }

  /** Returns how the solve ended. */
  public Status status() {
    return status;
  }

  static String reason(Solution solution) {
    return "the fit did not converge: "
        + switch (solution.status()) {
          case SEPARABLE ->
              "the loss falls for ever in some direction, as when classes can be separated, so no"
                  + " best fit exists; it needs both classes or a positive count, and a ridge, a"
                  + " penalty or a radius";
          case ITERATION_LIMIT ->
              "it reached the limit of " + solution.iterations() + " iterations; raise maxIter";
          default ->
              "it stopped improving after " + solution.iterations() + " iterations; raise tol";
        };
  }
}
