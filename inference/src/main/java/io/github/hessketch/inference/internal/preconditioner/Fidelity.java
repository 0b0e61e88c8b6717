package io.github.hessketch.inference.internal.preconditioner;

/**
 * What is known of how close a factor's R'R is to the Hessian H.
 *
 * @param name the sketch's name, or "none"
 * @param exact whether they are equal up to rounding
 * @param stretch a bound on ‖Rx‖ over the length of x in H's norm
 * @param tolerableCondition the condition number of AR⁻¹ above which the guard replaces the factor
 */
public record Fidelity(String name, boolean exact, double stretch, double tolerableCondition) {
  /** A factor of A itself. No factor that is accepted has rounded by a tenth in any direction. */
  static final Fidelity EXACT = new Fidelity("none", true, 1.1, Double.POSITIVE_INFINITY);
}
