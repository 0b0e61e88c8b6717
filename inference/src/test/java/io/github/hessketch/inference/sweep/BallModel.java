package io.github.hessketch.inference.sweep;

/** Minimises g'(y − x) + (y − x)'H(y − x)/2 in a Euclidean ball, by the secular equation. */
final class BallModel {
  private static final int MOST_STEPS = 300;

  private BallModel() {}

  /** Newton's method on 1/‖y(μ)‖ = 1/radius, which rises to the multiplier μ from 0. */
  static Real[] minimise(ExactProblem problem, Real[] x, Real[] gradient, Real[][] hessian) {
    int d = x.length;
    Real radius = Real.of(problem.restrictions.radius);
    Real[] squares = Reals.vector(d, j -> problem.units[j].squared());
    Real[] rightSide = Reals.minus(Reals.times(hessian, x), gradient);
    Real multiplier = Real.ZERO;
    boolean settled = false;
    for (int step = 0; step < MOST_STEPS; step++) {
      Real[] shifts = Reals.scaled(squares, multiplier);
      Real[][] shifted = Reals.plusDiagonal(hessian, j -> shifts[j]);
      Real[] y = Reals.solve(shifted, rightSide);
      Real length = problem.length(y);
      if (settled || !radius.below(length)) {
        return y;
      }
      Real[] normal = Reals.vector(d, j -> squares[j].times(y[j]));
      Real rise =
          length
              .squared()
              .over(Reals.dot(normal, Reals.solve(shifted, normal)))
              .times(length.minus(radius).over(radius));
      multiplier = multiplier.plus(rise);
      settled = rise.below(multiplier.times(Real.tenTo(-problem.digits / 2)));
    }
    throw new Undecided("the secular equation does not settle");
  }
}
