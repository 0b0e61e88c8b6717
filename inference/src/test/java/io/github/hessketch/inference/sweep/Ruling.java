package io.github.hessketch.inference.sweep;

import io.github.hessketch.linalg.InvalidInputException;
import java.util.Arrays;
import java.util.function.Supplier;

/**
 * The verdict on one solve.
 *
 * @param call the solver's options
 * @param detail the figures, on one line
 * @param evidence the solver's whole answer
 */
record Ruling(String call, Setup setup, Finding finding, String detail, Supplier<String> evidence) {
  enum Setup {
    DEFAULTS,
    /** Other options under which the solver should finish. */
    UNHINDERED,
    /** An iteration limit, fixed steps, or no guard. */
    HINDERED,
    /** A system of {@code HessianRegression}. */
    HESSIAN
  }

  static Ruling ofFailure(String call, Setup setup, Throwable failure) {
    Finding finding = failure instanceof InvalidInputException ? Finding.REFUSED : Finding.CRASHED;
    return new Ruling(
        call,
        setup,
        finding,
        finding == Finding.REFUSED ? failure.getMessage() : failure.toString(),
        () -> Arrays.toString(failure.getStackTrace()).replace(", ", "\n "));
  }

  @Override
  public String toString() {
    return "%s | %s | %s".formatted(finding, call, detail);
  }
}
