/** A problem in the coordinates of the iteration, and the passes that evaluate it. */
@NullMarked
package io.github.hessketch.inference.internal.objective;

import org.jspecify.annotations.NullMarked;
