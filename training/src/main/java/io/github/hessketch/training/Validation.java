package io.github.hessketch.training;

/**
 * Medians for a sketch's first round, over problems that it was not trained on. Contraction is (k -
 * 1)/(k + 1), where k is the condition number after preconditioning: what one accelerated pass
 * leaves of the error.
 *
 * @param problems how many problems were judged
 * @param contraction the learned sketch's contraction
 * @param loss its loss, |(AR)'AR - I|_F
 * @param countSketchContraction the contraction of a typical CountSketch of the same size
 */
public record Validation(
    int problems, double contraction, double loss, double countSketchContraction) {}
