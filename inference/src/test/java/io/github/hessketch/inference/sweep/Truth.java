package io.github.hessketch.inference.sweep;

import io.github.hessketch.inference.sweep.ExactPoint.Difference;
import java.util.List;
import java.util.stream.IntStream;

/** What the oracle has proved about a problem's minimiser. */
final class Truth {
  /**
   * Rounding a twin of 273.15 moves it by 3e-14 of its spread, and the residual may be 100 times.
   */
  private static final double TWIN_UNCERTAINTY = 1e-11;

  /** The solver's σ is a double, so its problem is this far from the exact one. */
  private static final double STANDARDIZED_UNCERTAINTY = 1e-14;

  /** The oracle's own error is about the square of its last step, times a condition number. */
  private static final double OWN_UNCERTAINTY = 1e-22;

  private final HardProblem problem;

  /** By output. */
  final List<ExactPoint> minimisers;

  /** Takes a start for each output. Throws {@link Undecided} if there is no proof. */
  Truth(HardProblem problem, Balance balance, double[][] start) {
    this.problem = problem;
    minimisers =
        IntStream.range(0, problem.b.length)
            .mapToObj(
                c ->
                    problem.planted == null
                        ? NewtonOracle.minimise(problem, c, balance, start[c])
                        : new ExactPoint(
                            new ExactProblem(problem, c, PlantedOptimum.DIGITS),
                            problem.planted.x[c]))
            .toList();
  }

  /**
   * Lower bounds that are tight up to the oracle's uncertainty.
   *
   * @param error the relative error that the tolerance bounds
   * @param excess how far the objective is above its minimum
   */
  record Miss(double error, double excess) {}

  Miss miss(double[][] x) {
    double worst = 0;
    double distance = 0;
    double size = 0;
    double excess = 0;
    double uncertainty = uncertainty();
    for (int c = 0; c < x.length; c++) {
      ExactPoint minimiser = minimisers.get(c);
      Difference difference = minimiser.to(x[c]);
      double own = minimiser.problem.size.toDouble();
      worst = Math.max(worst, difference.distance() / own);
      distance = Math.hypot(distance, difference.distance());
      size = Math.hypot(size, own);
      excess += difference.excess() - uncertainty * minimiser.sensitivity();
    }
    // Outputs in one nuclear ball share their size.
    double error =
        problem.planted == null ? worst : (distance - problem.planted.uncertainty) / size;
    return new Miss(error - uncertainty, excess);
  }

  private double uncertainty() {
    if (problem.twin != null) {
      return TWIN_UNCERTAINTY;
    }
    return problem.restrictions.standardized ? STANDARDIZED_UNCERTAINTY : OWN_UNCERTAINTY;
  }

  /** Returns the error of the minimiser rounded to doubles. */
  double roundingError() {
    return miss(minimisers.stream().map(point -> Reals.toDoubles(point.x)).toArray(double[][]::new))
        .error();
  }
}
