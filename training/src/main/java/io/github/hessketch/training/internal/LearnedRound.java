package io.github.hessketch.training.internal;

import java.util.Optional;

/**
 * One learned round.
 *
 * @param recipe what would learn it again, stopping where it did
 * @param descent the gradient steps behind it, if there were any
 */
public record LearnedRound(Recipe recipe, DraftSketch round, Optional<DescentState> descent) {}
