package io.github.hessketch.training.internal.values;

/** Follows a descent. Its state stays on the device until an observer asks for it. */
public interface DescentObserver {
  /** Says whether the state is to be read back after this step. After the last it always is. */
  boolean wants(int step);

  /** Is told that the state is up to date, and the first step that it has not heard of. */
  void caughtUp(int firstNewStep);
}
