/** Learns v by gradient descent in DJL. {@link LearnSketch} is the paper's Algorithm 1. */
@NullMarked
package io.github.hessketch.training.internal.values;

import org.jspecify.annotations.NullMarked;
