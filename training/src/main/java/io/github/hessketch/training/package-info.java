/**
 * Learns a sketch from a family of past problems. Start at {@link
 * io.github.hessketch.training.SketchTrainer}.
 */
@NullMarked
package io.github.hessketch.training;

import org.jspecify.annotations.NullMarked;
