package io.github.hessketch.benchmarks.real;

/**
 * Our time beside a rival's.
 *
 * @param excess our objective less the rival's, as a share of that; NaN if they are not compared
 */
record Duel(Turns.Best ours, String rival, double rivalSeconds, double excess) {
  Duel(Turns.Best ours, String rival, double rivalSeconds) {
    this(ours, rival, rivalSeconds, Double.NaN);
  }
}
