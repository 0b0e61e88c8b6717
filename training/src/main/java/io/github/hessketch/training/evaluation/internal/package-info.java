/** Formatting that the command line shares. Not public API. */
@NullMarked
package io.github.hessketch.training.evaluation.internal;

import org.jspecify.annotations.NullMarked;
