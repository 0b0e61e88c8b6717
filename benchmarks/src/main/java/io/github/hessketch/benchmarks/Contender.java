package io.github.hessketch.benchmarks;

import io.github.hessketch.inference.Problem;
import io.github.hessketch.inference.Solution;
import io.github.hessketch.inference.Solver;
import io.github.hessketch.inference.Status;
import java.util.function.Supplier;

/** Something to time. */
@FunctionalInterface
interface Contender {
  /** What a run produced: coefficients in row-major order, if any, and a remark. */
  final class Answer {
    final double[] x;
    final String remark;

    Answer(double[] x, String remark) {
      this.x = x;
      this.remark = remark;
    }
  }

  /** Runs before each timed run, outside the time. */
  default void prepare() {}

  Answer run();

  /** Times everything from the arrays to the solution. */
  static Contender of(Solver.Builder options, Supplier<Problem> problem) {
    Solver solver = options.build();
    return () -> {
      Solution solution = solver.solve(problem.get());
      if (solution.status() != Status.CONVERGED) {
        throw new IllegalStateException(solution.toString());
      }
      return new Answer(
          solution.coefficients().data, solution.sketch() + ", " + solution.passes() + " passes");
    };
  }
}
