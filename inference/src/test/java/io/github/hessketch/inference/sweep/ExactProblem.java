package io.github.hessketch.inference.sweep;

import io.github.hessketch.inference.sweep.Restrictions.Region;
import java.util.Arrays;

/** One output of a problem in high precision, without the rows that have no weight. */
final class ExactProblem {
  final int digits;
  final ExactLoss loss;
  final Restrictions restrictions;
  final Real[][] a;
  final Real[] b;
  final Real[] weights;
  final Real[] offsets;

  /**
   * What penalties and radii multiply each unknown by: its factor times 1 or σ, and 0 for the
   * intercept.
   */
  final Real[] units;

  /** What the error is relative to. */
  final Real size;

  /** The size for one row. */
  final Real typical;

  ExactProblem(HardProblem problem, int output, int digits) {
    this.digits = digits;
    loss = problem.loss;
    restrictions = problem.restrictions;
    int[] kept = problem.weightedRows();
    int n = kept.length;
    a = problem.exactRows(digits);
    b = Reals.vector(n, i -> Real.of(problem.b[output][kept[i]], digits));
    weights = Reals.vector(n, i -> Real.of(problem.weight(kept[i]), digits));
    offsets =
        Reals.vector(
            n, i -> Real.of(problem.offsets == null ? 0 : problem.offsets[kept[i]], digits));
    Real total = Reals.sum(n, i -> weights[i]);
    units =
        Reals.vector(
            problem.unknowns(),
            j ->
                j < problem.columns() && restrictions.standardized
                    ? deviation(j, total)
                    : Real.of(j < problem.columns() ? 1 : 0, digits));
    for (int j = 0; j < problem.columns(); j++) {
      units[j] = units[j].times(restrictions.factors[j]);
    }
    size = loss.inTargetUnits() ? norm(b) : total.sqrt();
    typical = size.over(total.sqrt());
  }

  private Real deviation(int column, Real total) {
    Real mean = Reals.sum(a.length, i -> weights[i].times(a[i][column])).over(total);
    return norm(Reals.vector(a.length, i -> a[i][column].minus(mean))).over(total.sqrt());
  }

  /** Returns ‖√W z‖. */
  Real norm(Real[] z) {
    return Reals.sum(z.length, i -> weights[i].times(z[i].squared())).sqrt();
  }

  double lower(int j) {
    return j < restrictions.lower.length ? restrictions.lower[j] : Double.NEGATIVE_INFINITY;
  }

  double upper(int j) {
    return j < restrictions.upper.length ? restrictions.upper[j] : Double.POSITIVE_INFINITY;
  }

  /** Returns the ridge's second derivative. */
  Real ridge(int j) {
    // The factor is in the units, but multiplies the ridge only once.
    return units[j].signum() == 0
        ? units[j]
        : units[j].squared().times(restrictions.ridge).over(Real.of(restrictions.factors[j]));
  }

  Real l1Norm(Real[] x) {
    return Reals.sum(x.length, j -> units[j].times(x[j].abs()));
  }

  /** Returns the norm that the radius bounds. */
  Real length(Real[] x) {
    return restrictions.round()
        ? Reals.sum(x.length, j -> units[j].times(x[j]).squared()).sqrt()
        : l1Norm(x);
  }

  /** Returns a feasible point near x. */
  Real[] feasible(Real[] x) {
    Real[] inside = Reals.vector(x.length, j -> clamp(j, x[j].to(digits)));
    if (!restrictions.hasRadius()) {
      return inside;
    }
    Real length = length(inside);
    Real radius = Real.of(restrictions.radius);
    boolean simplex = restrictions.region == Region.SIMPLEX;
    if (simplex && length.signum() == 0) {
      inside[0] = radius.over(units[0]);
    } else if (simplex || radius.below(length)) {
      Real shrink = radius.over(length);
      Arrays.setAll(inside, j -> units[j].signum() == 0 ? inside[j] : inside[j].times(shrink));
    }
    return inside;
  }

  private Real clamp(int j, Real value) {
    Real raised = Double.isFinite(lower(j)) ? value.max(Real.of(lower(j), digits)) : value;
    return Double.isFinite(upper(j)) ? raised.min(Real.of(upper(j), digits)) : raised;
  }
}
