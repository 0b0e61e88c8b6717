/** Constraints and penalties, each with the solver of its quadratic subproblem. */
@NullMarked
package io.github.hessketch.inference.internal.penalty;

import org.jspecify.annotations.NullMarked;
