/** Sums over the rows of A. */
@NullMarked
package io.github.hessketch.linalg.internal.pass;

import org.jspecify.annotations.NullMarked;
