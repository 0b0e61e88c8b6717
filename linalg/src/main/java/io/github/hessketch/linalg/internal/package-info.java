/** Passes, kernels and factorisations for Hessketch's own modules. Any release may change them. */
@NullMarked
package io.github.hessketch.linalg.internal;

import org.jspecify.annotations.NullMarked;
