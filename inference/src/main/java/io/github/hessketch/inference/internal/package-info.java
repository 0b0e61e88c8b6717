/** Constraints and penalties, each with its subproblem solver. Any release may change them. */
@NullMarked
package io.github.hessketch.inference.internal;

import org.jspecify.annotations.NullMarked;
