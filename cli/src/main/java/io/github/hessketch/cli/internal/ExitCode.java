package io.github.hessketch.cli.internal;

/** What the process returns. Scripts rely on these numbers. */
public final class ExitCode {
  public static final int SUCCESS = 0;
  static final int BUG = 1;
  public static final int BAD_INPUT = 2;
  public static final int NOT_CONVERGED = 3;

  private ExitCode() {}
}
