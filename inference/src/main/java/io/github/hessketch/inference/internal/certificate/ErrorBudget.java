package io.github.hessketch.inference.internal.certificate;

/**
 * The terms of one output's error ‖A(x − x*)‖ / s. {@link Certificate#budget} has their formulas.
 *
 * @param step the distance to the optimum that the model's step shows; iterating reduces it
 * @param subproblem what the solver of a constrained model may have missed of that step
 * @param rows the rounding of each row's prediction and derivative
 * @param sums the rounding of the gradient's sums over the rows; a precise pass has none
 * @param storage the rounding of the answer to doubles
 */
public record ErrorBudget(
    double step, double subproblem, double rows, double sums, double storage) {
  /** Returns the part that comes from the arithmetic of the pass and of the answer. */
  public double rounding() {
    return rows + sums + storage;
  }

  /** Returns the estimated error, which is infinite if a term is not known. */
  public double total() {
    double total = step + subproblem + rounding();
    return Double.isNaN(total) ? Double.POSITIVE_INFINITY : total;
  }
}
