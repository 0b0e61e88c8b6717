/** The factor R of a Hessian, and its rank. */
@NullMarked
package io.github.hessketch.linalg.internal.factor;

import org.jspecify.annotations.NullMarked;
