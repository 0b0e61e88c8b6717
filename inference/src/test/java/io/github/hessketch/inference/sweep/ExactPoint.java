package io.github.hessketch.inference.sweep;

import io.github.hessketch.inference.sweep.ExactLoss.Slopes;
import java.util.Arrays;

/** A point with its predictions and derivatives. */
final class ExactPoint {
  final ExactProblem problem;
  final Real[] x;
  final Real[] predictions;
  final Slopes[] slopes;

  /** Of the loss and the ridge. */
  final Real[] gradient;

  ExactPoint(ExactProblem problem, Real[] x) {
    this.problem = problem;
    this.x = x;
    int n = problem.a.length;
    predictions = Reals.vector(n, i -> Reals.dot(problem.a[i], x).plus(problem.offsets[i]));
    slopes = new Slopes[n];
    Arrays.setAll(slopes, i -> problem.loss.slopes(predictions[i], problem.b[i]));
    Real[] ofLoss =
        Reals.transposeTimes(
            problem.a, Reals.vector(n, i -> problem.weights[i].times(slopes[i].first())));
    gradient = Reals.vector(x.length, j -> ofLoss[j].plus(problem.ridge(j).times(x[j])));
  }

  Real[][] hessian() {
    Real[] curvatures =
        Reals.vector(slopes.length, i -> problem.weights[i].times(slopes[i].second()));
    return Reals.plusDiagonal(Reals.gram(problem.a, curvatures), problem::ridge);
  }

  /** Returns the most that one row adds to the derivatives, in the units of a curvature. */
  Real stiffness() {
    return Reals.largest(
        Reals.vector(
            slopes.length,
            i ->
                problem.weights[i].times(
                    slopes[i].first().abs().over(problem.typical).max(slopes[i].second()))));
  }

  /** Returns about how much the objective changes when each prediction does by its own size. */
  double sensitivity() {
    return Reals.sum(
            slopes.length,
            i ->
                problem.weights[i].times(
                    slopes[i].first().abs().times(predictions[i].abs().plus(problem.typical))))
        .toDouble();
  }
}
