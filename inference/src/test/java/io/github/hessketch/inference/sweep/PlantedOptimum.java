package io.github.hessketch.inference.sweep;

import java.util.ArrayList;
import java.util.List;

/**
 * A least-squares problem in a nuclear ball, built around its minimiser.
 *
 * <p>X = UΣV' is optimal when minus the gradient is λUTV', where T is diagonal and at most 1, and
 * is 1 wherever Σ is positive. B is moved within the range of A to make that so. Rounding B to
 * doubles then moves the optimal AX by no more than it moves B, as projections do not stretch.
 */
final class PlantedOptimum {
  /** Ample for columns and rows that each span 1e60. */
  static final int DIGITS = 300;

  private static final Real DAMPING = Real.tenTo(-200);

  /** By output. */
  final Real[][] x;

  /** A bound on ‖√W A(X − X*)‖. */
  final double uncertainty;

  /** Changes the targets and the radius. X starts from ridge solutions, so that B stays natural. */
  PlantedOptimum(HardProblem problem, double shrinkage, Dice dice) {
    int k = problem.b.length;
    ExactProblem exact = new ExactProblem(problem, 0, DIGITS);
    int[] kept = problem.weightedRows();
    Real[][] gram = Reals.gram(exact.a, exact.weights);
    Real[][] damped =
        Reals.plusDiagonal(gram, j -> gram[j][j].times(DAMPING).max(DAMPING.squared()));
    Real[][] shrunk = Reals.plusDiagonal(damped, j -> exact.units[j].times(shrinkage));
    Real[][] b =
        Reals.matrix(
            k, c -> Reals.vector(kept.length, i -> Real.of(problem.b[c][kept[i]], DIGITS)));
    Real[][] moments =
        Reals.matrix(
            k,
            c ->
                Reals.transposeTimes(
                    exact.a, Reals.vector(kept.length, i -> b[c][i].times(exact.weights[i]))));
    Real[][] axes = orthogonal(exact, Reals.matrix(k, c -> Reals.solve(shrunk, moments[c])));
    Real[] lengths = Reals.vector(k, c -> exact.length(axes[c]));
    int rank = 1 + dice.index(k);
    Real total = Reals.sum(rank, c -> lengths[c]);
    problem.restrictions.radius = total.toDouble();
    Real fit = total.signum() == 0 ? Real.ZERO : Real.of(total.toDouble()).over(total);
    Real[][] unmixed = Reals.matrix(k, c -> Reals.scaled(axes[c], c < rank ? fit : Real.ZERO));
    for (int c = 0; c < k; c++) {
      Real[] axis = axes[c];
      Real[] own = unmixed[c];
      Real pull =
          lengths[c].signum() == 0
              ? Real.ZERO
              : lengths[0]
                  .times(shrinkage)
                  .times(c < rank ? 1 : dice.uniform(0, 1))
                  .over(lengths[c]);
      Real[] wanted =
          Reals.vector(
              own.length,
              j ->
                  Reals.dot(gram[j], own)
                      .plus(exact.ridge(j).times(own[j]))
                      .plus(pull.times(exact.units[j]).times(axis[j])));
      Real[] shift = Reals.solve(damped, Reals.minus(wanted, moments[c]));
      b[c] = Reals.plus(b[c], Real.ONE, Reals.times(exact.a, shift));
    }
    Real[] mirror = Reals.vector(k, c -> Real.of(dice.uniform(0.1, 1), DIGITS));
    x = reflected(unmixed, mirror);
    uncertainty = store(reflected(b, mirror), problem, exact);
  }

  /** Gram-Schmidt in the coefficients, with the intercepts carried along. */
  private static Real[][] orthogonal(ExactProblem exact, Real[][] vectors) {
    List<Real[]> done = new ArrayList<>();
    for (Real[] vector : vectors) {
      Real[] rest = vector;
      for (Real[] axis : done) {
        Real[] coefficients = Reals.vector(axis.length, j -> axis[j].times(exact.units[j]));
        Real square = Reals.dot(coefficients, axis);
        if (square.signum() > 0) {
          rest = Reals.plus(rest, Reals.dot(coefficients, rest).over(square).negate(), axis);
        }
      }
      boolean dependent = exact.length(rest).below(exact.length(vector).times(Real.tenTo(-30)));
      done.add(dependent ? Reals.scaled(rest, Real.ZERO) : rest);
    }
    return done.toArray(Real[][]::new);
  }

  /** Mixes the outputs by a Householder reflection, which is V. */
  private static Real[][] reflected(Real[][] byOutput, Real[] mirror) {
    Real[] along = Reals.transposeTimes(byOutput, mirror);
    Real factor = Real.of(-2).over(Reals.dot(mirror, mirror));
    return Reals.matrix(
        mirror.length, c -> Reals.plus(byOutput[c], factor.times(mirror[c]), along));
  }

  /** Rounds B into the problem, and returns how far that moved it. */
  private static double store(Real[][] b, HardProblem problem, ExactProblem exact) {
    int[] kept = problem.weightedRows();
    double moved = 0;
    for (int c = 0; c < b.length; c++) {
      double[] rounded = Reals.toDoubles(b[c]);
      for (int i = 0; i < kept.length; i++) {
        problem.b[c][kept[i]] = rounded[i];
      }
      moved =
          Math.hypot(moved, exact.norm(Reals.minus(b[c], Reals.of(rounded, DIGITS))).toDouble());
    }
    return moved;
  }
}
