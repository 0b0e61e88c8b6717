package io.github.hessketch.inference.internal.certificate;

import java.util.List;

/**
 * The numbers that the {@link Certificate} judges a point x by. H is the Hessian at x, R'R its
 * approximation, and p the step to the minimiser of the model with the Hessian R'R/t.
 *
 * @param outputs one for each output, or one for all if a constraint couples them; none if every
 *     row is certain, so that no row counts in the error
 * @param precise whether the gradient was summed in twice the working precision
 */
public record Evidence(
    Model model, Curvature curvature, List<Output> outputs, boolean precise, Duality duality) {
  /**
   * The quadratic model.
   *
   * @param length t
   * @param stretch σ, with ‖Rv‖ ≤ σ‖v‖_H for all v; infinite if R lacks rank that A has
   * @param shrink β, with ‖v‖_H ≤ β‖Rv‖ for the steps so far
   * @param condition κ, the condition number of R with unit columns
   * @param exact whether R is a factor of A itself, and not of a sketch
   * @param constrained whether there is a constraint or an l1 penalty
   */
  public record Model(
      double length,
      double stretch,
      double shrink,
      double condition,
      boolean exact,
      boolean constrained) {}

  /**
   * The rows' curvatures at x.
   *
   * @param constant whether they are all 1, as under the squared loss
   * @param amplification γ, with ‖Av‖ ≤ γ‖v‖_H
   * @param drift the largest share of its curvature that a row can lose between x and the optimum
   * @param artificial the largest share of H, in any direction, that is not the loss's own but was
   *     given to rows on its linear parts
   * @param reducible whether a ridge makes the optimum unique, and the solver can go on with less
   *     of that
   */
  public record Curvature(
      boolean constant, double amplification, double drift, double artificial, boolean reducible) {
    /** That of the squared loss. */
    public static final Curvature CONSTANT = new Curvature(true, 1, 0, 0, false);
  }

  /**
   * One output's figures.
   *
   * @param modelNorm ‖Rp‖
   * @param hessianNorm ‖p‖_H; it is used only under a constraint
   * @param unsolved ρ, a bound on ‖R(p − p*)‖ for the model's exact minimiser p*
   * @param terms ‖x‖_H as it would be if no terms of a prediction cancelled
   * @param derivatives how far the fit would move in H's norm, over δ, if each row's derivative
   *     were wrong by a share δ
   * @param residual r, the norm of the loss's derivatives over the root of the mean curvature
   * @param storage how far the predictions move when the answer is rounded to doubles
   * @param size s, which the error is relative to
   * @param lightShare the share of s that is left without d or fewer enormous rows
   */
  public record Output(
      double modelNorm,
      double hessianNorm,
      double unsolved,
      double terms,
      double derivatives,
      double residual,
      double storage,
      double size,
      double lightShare) {}

  /** What duality says about x. Its arguments are in H's norm, one for each {@link Output}. */
  public interface Duality {
    /** Returns whether the duality gap is too large for a point with these errors. */
    default boolean refutes(double[] errors) {
      return false;
    }

    /**
     * Bounds how far the objective is above its minimum, in the caller's units, or returns NaN.
     *
     * @param roundings how much of each error is the rows' rounding
     * @param certified whether the errors can be relied on
     * @param flat whether they then say nothing about some direction
     */
    double gap(double[] errors, double[] roundings, boolean certified, boolean flat);

    /** Returns one that knows a bound on the objective's excess, or NaN, and refutes nothing. */
    static Duality of(double gap) {
      return (errors, roundings, certified, flat) -> gap;
    }
  }
}
