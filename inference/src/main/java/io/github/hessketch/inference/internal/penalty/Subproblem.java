package io.github.hessketch.inference.internal.penalty;

/** Minimises ‖R(u − x)‖² / 2t − g'(u − x) + penalty(u) over u. It may keep state between calls. */
public interface Subproblem {
  /** Returns a feasible u, for a feasible x, a descent direction g and a step t. */
  double[][] solve(double[][] x, double[][] descent, double step);

  /** As above, where g is {@code descent} plus a part that rounding has left out of it. */
  default double[][] solve(double[][] x, double[][] descent, double[][] low, double step) {
    return solve(x, descent, step);
  }

  /**
   * Bounds ‖R(u − u*)‖ for one output of the last u, where u* is the exact minimiser. It covers
   * what the method left unsolved, its rounding, and a change of each entry of g by one ulp, but
   * not the rounding of u's own entries. It is infinite if the method failed.
   *
   * <p>Along a direction that R does not see, the smooth part is taken to be flat. A slope of g
   * there is not followed, and counts here as if the columns involved were orthogonal.
   */
  double resolution(int output);
}
