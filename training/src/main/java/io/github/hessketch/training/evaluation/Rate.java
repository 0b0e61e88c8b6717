package io.github.hessketch.training.evaluation;

import java.util.OptionalDouble;

/**
 * How fast one sketch converged in one of the paper's experiments, as ρ = (e_k / e_1)^(1/k).
 *
 * @param task "LASSO", "nuclear norm" or "fast regression"
 * @param sketchRows m
 * @param method a training method's name or a random sketch's
 * @param ofMean the rate of the mean error, which is the paper's estimate
 * @param median the median of the problems' own rates, over the trials
 * @param baseline the random sketch that the ratios divide by
 * @param ratioOfMean {@code ofMean} as a share of the baseline's
 * @param ratioOfMedian {@code median} as a share of the baseline's
 * @param paperRatio the share that the paper reports on its data, if it reports one
 */
public record Rate(
    String task,
    int sketchRows,
    String method,
    double ofMean,
    Spread median,
    String baseline,
    double ratioOfMean,
    double ratioOfMedian,
    OptionalDouble paperRatio) {}
