package io.github.hessketch.training.evaluation;

/**
 * How one method did. Each trial gives the median over the problems, and each {@link Spread} is
 * over the trials. Only the learned sketch and the random ones of its size have a rate and a
 * contraction; the others' are NaN.
 *
 * @param method "learned", a random sketch's name, "best-random" for the fastest random sketch of
 *     any size, "auto" for the solver's own choice, or "direct"
 * @param rate the paper's ρ = (e_k / e_1)^(1/k) for unit-step IHS, with e = ‖A(x − x*)‖²
 * @param contraction (κ − 1)/(κ + 1) for κ = cond(AR⁻¹), with the sketch's first round and the
 *     ridge that it was trained for
 * @param passes the passes over A that the default solver takes with this method
 * @param seconds the wall time of that solve, warm
 * @param fallbacks the share of solves in which the guard replaced the sketch
 * @param unconverged the share of solves that ended without converging
 */
public record Score(
    String method,
    Spread rate,
    Spread contraction,
    Spread passes,
    Spread seconds,
    double fallbacks,
    double unconverged) {}
