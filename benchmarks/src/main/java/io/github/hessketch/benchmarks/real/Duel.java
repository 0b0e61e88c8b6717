package io.github.hessketch.benchmarks.real;

/** The time of one way beside that of another. */
record Duel(Turns.Best ours, String rival, double rivalSeconds) {}
