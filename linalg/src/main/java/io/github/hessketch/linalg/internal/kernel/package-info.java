/** The inner loops, scalar and on the Vector API. */
@NullMarked
package io.github.hessketch.linalg.internal.kernel;

import org.jspecify.annotations.NullMarked;
