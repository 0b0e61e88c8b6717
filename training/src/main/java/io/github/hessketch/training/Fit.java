package io.github.hessketch.training;

import java.util.Optional;

/**
 * One learned round.
 *
 * @param recipe what would learn it again, stopping where it did
 * @param descent the gradient steps behind it, if there were any
 */
record Fit(Recipe recipe, Round round, Optional<Descent> descent) {}
