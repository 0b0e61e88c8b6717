package io.github.hessketch.inference;

/** How a solver judges a sketch. Under each, a sketch that loses rank which A has is replaced. */
public enum Guard {
  /** Replace the sketch when the iteration proves it badly conditioned. This costs no pass. */
  ITERATION,
  /** Also choose between the sketch and a random one before iterating: the paper's Algorithm 2. */
  ESTIMATE,
  /** Keep a slow sketch, as when measuring it. */
  OFF
}
