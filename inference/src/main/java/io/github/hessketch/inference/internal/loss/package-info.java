/** The losses, one class for each. */
@NullMarked
package io.github.hessketch.inference.internal.loss;

import org.jspecify.annotations.NullMarked;
