package io.github.hessketch.inference.internal.objective;

import io.github.hessketch.linalg.internal.support.FirstFault;
import java.io.Serializable;

/** Figures over the targets of the rows of positive weight. Arrays are indexed by output. */
final class TargetSummary implements Serializable {
  private static final long serialVersionUID = 1L;

  final double[] lowest;
  final double[] highest;

  /** Σ wb², or Σ w where predictions are logarithms. */
  final TieredSum[] squares;

  final FirstFault fault = new FirstFault();
  double totalWeight;
  double leastWeight = Double.POSITIVE_INFINITY;
  boolean hasOffsets;

  /** Whether the loss of some row has a minimum. */
  boolean anyHeld;

  // The squared loss leaves the rest unset.
  double total;
  double lossAtOrigin;
  double lossInfimum;
  double leastMagnitude = Double.POSITIVE_INFINITY;
  int lowestEscape = 1;
  int highestEscape = -1;

  TargetSummary(int outputs) {
    lowest = new double[outputs];
    highest = new double[outputs];
    squares = new TieredSum[outputs];
    for (int c = 0; c < outputs; c++) {
      lowest[c] = Double.POSITIVE_INFINITY;
      highest[c] = Double.NEGATIVE_INFINITY;
      squares[c] = new TieredSum();
    }
  }

  void add(TargetSummary other) {
    for (int c = 0; c < lowest.length; c++) {
      lowest[c] = Math.min(lowest[c], other.lowest[c]);
      highest[c] = Math.max(highest[c], other.highest[c]);
      squares[c].add(other.squares[c]);
    }
    fault.merge(other.fault);
    totalWeight += other.totalWeight;
    leastWeight = Math.min(leastWeight, other.leastWeight);
    hasOffsets |= other.hasOffsets;
    anyHeld |= other.anyHeld;
    total += other.total;
    lossAtOrigin += other.lossAtOrigin;
    lossInfimum += other.lossInfimum;
    leastMagnitude = Math.min(leastMagnitude, other.leastMagnitude);
    lowestEscape = Math.min(lowestEscape, other.lowestEscape);
    highestEscape = Math.max(highestEscape, other.highestEscape);
  }
}
