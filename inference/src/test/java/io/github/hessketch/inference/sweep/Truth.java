package io.github.hessketch.inference.sweep;

import java.util.List;
import java.util.function.IntPredicate;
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
   * @param lightError the same without the rows that were made to dominate
   * @param excess how far the objective is above its minimum
   */
  record Miss(double error, double lightError, double excess) {}

  Miss miss(double[][] x) {
    List<Deviation> outputs =
        IntStream.range(0, x.length).mapToObj(c -> new Deviation(minimisers.get(c), x[c])).toList();
    int[] kept = problem.weightedRows();
    double excess = outputs.stream().mapToDouble(Deviation::excess).sum();
    return new Miss(
        error(outputs, i -> true),
        problem.dominant.isEmpty() ? 0 : error(outputs, i -> !problem.dominant.contains(kept[i])),
        excess
            - uncertainty() * sensitivity()
            - Math.pow(OWN_UNCERTAINTY * outputs.get(0).size(i -> true), 2));
  }

  /** Returns about how much the objective changes when each prediction does by its own size. */
  double sensitivity() {
    return minimisers.stream().mapToDouble(ExactPoint::sensitivity).sum();
  }

  /** Each output has its own size, unless all are in one nuclear ball. */
  private double error(List<Deviation> outputs, IntPredicate rows) {
    double worst = 0;
    double distance = 0;
    double size = 0;
    for (Deviation output : outputs) {
      double ownDistance = output.distance(rows);
      double ownSize = output.size(rows);
      worst = Math.max(worst, ownDistance == 0 ? 0 : ownDistance / ownSize);
      distance = Math.hypot(distance, ownDistance);
      size = Math.hypot(size, ownSize);
    }
    double error =
        problem.planted == null ? worst : (distance - problem.planted.uncertainty) / size;
    return error - uncertainty();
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
