package io.github.hessketch.benchmarks;

import io.github.hessketch.inference.Problem;
import io.github.hessketch.inference.Solution;
import io.github.hessketch.inference.Solver;
import io.github.hessketch.inference.Status;
import java.util.function.Supplier;

/** Something to time. */
@FunctionalInterface
public interface TimedTask {
  /** What a run produced: coefficients in row-major order, if any, and a remark. */
  final class Answer {
    public final double[] x;
    public final String remark;

    public Answer(double[] x, String remark) {
      this.x = x;
      this.remark = remark;
    }

    /** Throws unless the solve converged, so that no failure is reported as a time. */
    public static Answer of(Solution solution) {
      if (solution.status() != Status.CONVERGED) {
        throw new IllegalStateException(solution.toString());
      }
      String way = solution.sketch().equals("none") ? "direct" : solution.sketch();
      return new Answer(solution.coefficients().data, way + ", " + solution.passes() + " passes");
    }
  }

  /** Runs before each timed run, outside the time. */
  default void prepare() {}

  Answer run();

  /** Times everything from the arrays to the solution. */
  static TimedTask of(Solver.Builder options, Supplier<Problem> problem) {
    Solver solver = options.build();
    return () -> Answer.of(solver.solve(problem.get()));
  }
}
