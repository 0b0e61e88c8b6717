package io.github.hessketch.inference.sweep;

/** The oracle's line search. It needs only the objective's slope, and no proof rests on it. */
final class ExactLine {
  private static final int MOST_DOUBLINGS = 24;
  private static final int MOST_BISECTIONS = 50;

  /** Beyond 2^−1000 of the step, a double cannot hold the length. */
  private static final int MOST_HALVINGS = 1000;

  private final ExactProblem problem;
  private final ExactPoint from;
  private final Real[] end;
  private final Real[] step;
  private final Real[] change;

  ExactLine(ExactPoint from, Real[] end, Real[] change) {
    this.from = from;
    this.end = end;
    this.change = change;
    problem = from.problem;
    step = Reals.minus(end, from.x);
  }

  Real[] lowPoint() {
    Real gentle = slope(0).abs().times(0.1);
    Real last = slope(1);
    if (last.signum() <= 0) {
      return at(extended());
    }
    return last.below(gentle) ? end : at(shortened(gentle));
  }

  /** Doubles the step, since Newton's method crosses an exponential tail one unit at a time. */
  private double extended() {
    double t = 1;
    while (t < 1 << MOST_DOUBLINGS && isFeasible(at(2 * t)) && slope(2 * t).signum() < 0) {
      t *= 2;
    }
    return t;
  }

  private double shortened(Real gentle) {
    double high = 1;
    double low = 0.5;
    while (slope(low).signum() > 0 && Math.getExponent(low) > -MOST_HALVINGS) {
      high = low;
      low = Math.max(low * low, Math.scalb(1.0, -MOST_HALVINGS));
    }
    for (int i = 0; i < MOST_BISECTIONS; i++) {
      double middle = Math.sqrt(low) * Math.sqrt(high);
      Real slope = slope(middle);
      if (high < 2 * low && slope.abs().below(gentle)) {
        return middle;
      }
      low = slope.signum() > 0 ? low : middle;
      high = slope.signum() > 0 ? middle : high;
    }
    return high;
  }

  private Real[] at(double t) {
    return t == 1 ? end : Reals.plus(from.x, Real.of(t), step);
  }

  private boolean isFeasible(Real[] x) {
    Real[] pulled = Reals.minus(problem.feasible(x), x);
    Real noise = Real.tenTo(12 - problem.digits);
    for (int j = 0; j < x.length; j++) {
      if (x[j].abs().times(noise).below(pulled[j].abs())) {
        return false;
      }
    }
    return true;
  }

  /** At a kink this is the slope from the left, except at the start. */
  private Real slope(double t) {
    Real length = Real.of(t);
    Real[] x = at(t);
    Real sum = Real.ZERO;
    for (int i = 0; i < change.length; i++) {
      Real z = from.predictions[i].plus(length.times(change[i]));
      Real first = (t == 0 ? from.slopes[i] : problem.loss.slopes(z, problem.b[i])).first();
      sum = sum.plus(problem.weights[i].times(first).times(change[i]));
    }
    for (int j = 0; j < x.length; j++) {
      int side = x[j].signum() != 0 ? x[j].signum() : (t == 0 ? 1 : -1) * step[j].signum();
      Real l1 = problem.units[j].times(side * problem.restrictions.l1);
      sum = sum.plus(problem.ridge(j).times(x[j]).plus(l1).times(step[j]));
    }
    return sum;
  }
}
