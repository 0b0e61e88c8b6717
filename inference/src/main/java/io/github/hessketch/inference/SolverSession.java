package io.github.hessketch.inference;

import io.github.hessketch.inference.internal.SolveOptions;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Solves problems one after another, each from the last one's x and factor. With the same A and
 * weights it makes no new factor. With other weights or rows the old factor preconditions, if a few
 * passes show that this is faster than a new one. The answers are certified as any others are.
 *
 * <p>A session holds on to its last problem and about 24d² bytes. It serves one thread at a time.
 */
public final class SolverSession {
  private final SolveOptions options;
  private @Nullable PathSolver last;

  SolverSession(SolveOptions options) {
    this.options = options;
  }

  /** As {@link Solver#solve}. The problem may be any, and its arrays may be refilled ones. */
  public Solution solve(Problem problem) {
    PathSolver path = new PathSolver(List.of(problem), options, true);
    Solution solution = path.solve(problem, last);
    last = path;
    return solution;
  }
}
