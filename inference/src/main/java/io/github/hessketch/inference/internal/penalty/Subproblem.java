package io.github.hessketch.inference.internal.penalty;

/** Minimises ‖R(u − x)‖² / 2t − g'(u − x) + penalty(u) over u. It may keep state between calls. */
public interface Subproblem {
  /** Returns u, for a descent direction g and a step t. */
  double[][] solve(double[][] x, double[][] descent, double step);

  /** Returns whether the last u was exact up to rounding. */
  default boolean exact() {
    return true;
  }

  /** Returns the size of R(u − x) below which the last u is rounding, if that exceeds u's own. */
  default double resolution() {
    return 0;
  }
}
