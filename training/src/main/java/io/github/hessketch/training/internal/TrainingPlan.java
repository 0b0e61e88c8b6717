package io.github.hessketch.training.internal;

/**
 * What a run will do, fixed before it learns.
 *
 * @param recipe the size, the method and the length of the descent. Auto varies the method.
 * @param keptRows the rows that each solve keeps exactly, beside the buckets
 */
public record TrainingPlan(Recipe recipe, int keptRows) {}
