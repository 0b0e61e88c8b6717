package io.github.hessketch.inference;

/**
 * How a solve ended. Only {@link #CONVERGED} marks a solution; the others come with the best
 * iterate.
 */
public enum Status {
  /** The tolerance is met, or the answer is as close as double precision allows. */
  CONVERGED,
  /** The iteration limit came first. */
  ITERATION_LIMIT,
  /** The iteration stopped improving before the tolerance was met. */
  STALLED,
  /** Fixed steps made the error grow. */
  DIVERGED,
  /**
   * No minimum exists: the loss keeps falling along a ray. A ridge or a constraint gives it one.
   */
  SEPARABLE,
  /** The thread was interrupted. Its flag is still set. */
  INTERRUPTED,

  /** The time limit came first. */
  TIME_LIMIT
}
