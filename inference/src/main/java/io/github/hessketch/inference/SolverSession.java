package io.github.hessketch.inference;

import io.github.hessketch.inference.internal.SolveOptions;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.models.SketchSize;
import java.util.List;
import java.util.Objects;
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
    Solution solution = path.solveNext(last);
    last = path;
    return solution;
  }

  /**
   * Learns a sketch from the last solve, for later problems whose row i means the same: other
   * features of the same observations, for one. The solve's factor gives each row's leverage in one
   * more pass, so that problem's arrays must still hold what was solved. The sketch has the size
   * for which a solve of this shape is predicted to be fastest.
   *
   * @throws InvalidInputException if nothing has been solved
   */
  public LearnedSketch learnSketch() {
    return solved().learnSketch(null);
  }

  /** As {@link #learnSketch()}, with this many rows. */
  public LearnedSketch learnSketch(SketchSize rows) {
    return solved().learnSketch(Objects.requireNonNull(rows));
  }

  private PathSolver solved() {
    if (last == null) {
      throw new InvalidInputException("solve a problem first; a sketch is learned from its factor");
    }
    return last;
  }
}
