/**
 * Matrices in files, families of problems, and seeded synthetic data.
 *
 * <p>{@link io.github.hessketch.data.MatrixFiles} reads and writes one matrix, {@link
 * io.github.hessketch.data.RegressionData} reads a matrix with its targets and weights, and {@link
 * io.github.hessketch.data.Family} holds the problems that a sketch is trained on. Bad input and
 * files that cannot be read or written raise {@link
 * io.github.hessketch.linalg.InvalidInputException}.
 */
@NullMarked
package io.github.hessketch.data;

import org.jspecify.annotations.NullMarked;
