package io.github.hessketch.inference.internal.certificate;

import io.github.hessketch.inference.Status;
import io.github.hessketch.inference.internal.objective.EvaluatedPoint;

/**
 * How a solve ended. Only the {@link Certificate} says that one has converged or is separable.
 *
 * @param error a bound on the relative error, or NaN
 * @param gap a bound on the objective's excess, or NaN
 */
public record Outcome(Status status, EvaluatedPoint point, double error, double gap) {}
