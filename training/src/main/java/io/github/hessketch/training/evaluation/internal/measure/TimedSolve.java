package io.github.hessketch.training.evaluation.internal.measure;

import io.github.hessketch.inference.Problem;
import io.github.hessketch.inference.Solution;
import io.github.hessketch.inference.Solver;

/** A solution with its wall time. */
record TimedSolve(Solution solution, double seconds) {
  /** A solve shorter than this is repeated, since one interruption would dominate its time. */
  private static final double ENOUGH_SECONDS = 0.02;

  private static final int MOST_TIMINGS = 3;

  static TimedSolve of(Solver solver, Problem problem) {
    return once(solver, problem).repeatedIfShort(solver, problem);
  }

  static TimedSolve once(Solver solver, Problem problem) {
    long start = System.nanoTime();
    Solution solution = solver.solve(problem);
    return new TimedSolve(solution, (System.nanoTime() - start) / 1e9);
  }

  /** Returns the least of a few times. */
  TimedSolve repeatedIfShort(Solver solver, Problem problem) {
    double least = seconds;
    for (int timings = 1; timings < MOST_TIMINGS && least < ENOUGH_SECONDS; timings++) {
      least = Math.min(least, once(solver, problem).seconds);
    }
    return new TimedSolve(solution, least);
  }
}
