package io.github.hessketch.inference.sweep;

import io.github.hessketch.inference.Problem;
import io.github.hessketch.inference.Rays;
import io.github.hessketch.inference.Solution;
import io.github.hessketch.inference.Solver;
import io.github.hessketch.inference.Status;
import io.github.hessketch.inference.sweep.Ruling.Setup;
import io.github.hessketch.inference.sweep.Statement.Holder;
import java.util.Locale;
import java.util.stream.IntStream;

/** Solves one table with the default options, and judges the answer by {@link TableOracle}. */
final class TableTrial {
  private static final double TOLERANCE = 1e-10;

  private TableTrial() {}

  static Ruling run(HardProblem problem) {
    Holder holder = problem.number % 3 == 0 ? Holder.SPARSE : Holder.DENSE;
    Solution solution;
    try {
      Problem stated =
          Statement.restricted(Statement.data(problem, holder), problem.restrictions, 1);
      solution = Solver.builder().threads(1).build().solve(stated);
    } catch (RuntimeException e) {
      return Ruling.ofFailure(holder.name(), Setup.DEFAULTS, e);
    }
    double[] slopes = solution.x();
    double[] x =
        Dice.vector(
            problem.unknowns(), j -> j < slopes.length ? slopes[j] : solution.intercepts()[0]);
    TableOracle oracle = new TableOracle(problem, x);
    String detail =
        String.format(
            Locale.ROOT,
            "%s after %d passes, sketch %s, stated %.2e",
            solution.status(),
            solution.passes(),
            solution.sketch(),
            solution.estimatedError());
    Finding finding = Finding.GAVE_UP;
    if (IntStream.range(0, slopes.length)
        .anyMatch(j -> !(slopes[j] >= problem.restrictions.lower[j]))) {
      finding = Finding.INFEASIBLE;
    } else if (solution.status() == Status.SEPARABLE) {
      finding = oracle.isRay(Rays.of(solution)) ? Finding.SEPARABLE : Finding.NO_RAY;
    } else if (solution.status() == Status.CONVERGED) {
      try {
        TableOracle.Miss miss = oracle.miss(Math.max(TOLERANCE, solution.estimatedError()));
        finding = ofConverged(solution, miss);
        detail +=
            String.format(Locale.ROOT, ", error %.2e, excess %.2e", miss.error(), miss.excess());
      } catch (Undecided e) {
        finding = Finding.NOT_JUDGED;
        detail += ", " + e.getMessage();
      }
    }
    return new Ruling(holder.name(), Setup.DEFAULTS, finding, detail, solution::toString);
  }

  private static Finding ofConverged(Solution solution, TableOracle.Miss miss) {
    if (miss.excess() > Math.max(TOLERANCE, solution.estimatedError())) {
      return Finding.WRONG_OBJECTIVE;
    } else if (solution.warnings().toString().contains("flat along")) {
      return Finding.CONVERGED_FLAT;
    }
    return Double.isNaN(miss.error())
        ? Finding.NOT_JUDGED
        : Finding.ofConverged(solution, TOLERANCE, miss.error());
  }
}
