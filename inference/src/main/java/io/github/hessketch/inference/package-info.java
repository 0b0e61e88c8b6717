/**
 * The solver. State a {@link Problem}, give it to a {@link Solver}, and read the {@link Solution}.
 */
@NullMarked
package io.github.hessketch.inference;

import org.jspecify.annotations.NullMarked;
