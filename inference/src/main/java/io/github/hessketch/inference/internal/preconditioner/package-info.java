/** Making a factor R with R'R close to the Hessian, and judging it: Algorithm 2. */
@NullMarked
package io.github.hessketch.inference.internal.preconditioner;

import org.jspecify.annotations.NullMarked;
