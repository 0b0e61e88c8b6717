package io.github.hessketch.inference.internal.sparse;

/**
 * What an evaluation sums over the rows, with their weights. A move is the change in a row's
 * prediction since the evaluation before.
 *
 * @param magnitude the loss if none of its terms cancelled
 * @param moveEnergy the squared moves, each times the row's curvature
 */
record LossSums(
    double value,
    double magnitude,
    double squaredDerivatives,
    double curvatures,
    double squaredMoves,
    double moveEnergy,
    double longestMove,
    double greatestDerivative,
    double greatestCurvature) {
  static final LossSums NONE = new LossSums(0, 0, 0, 0, 0, 0, 0, 0, 0);

  LossSums plus(LossSums other) {
    return new LossSums(
        value + other.value,
        magnitude + other.magnitude,
        squaredDerivatives + other.squaredDerivatives,
        curvatures + other.curvatures,
        squaredMoves + other.squaredMoves,
        moveEnergy + other.moveEnergy,
        Math.max(longestMove, other.longestMove),
        Math.max(greatestDerivative, other.greatestDerivative),
        Math.max(greatestCurvature, other.greatestCurvature));
  }
}
