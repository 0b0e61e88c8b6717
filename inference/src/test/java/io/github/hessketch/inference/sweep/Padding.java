package io.github.hessketch.inference.sweep;

import io.github.hessketch.inference.Problem;
import io.github.hessketch.inference.sweep.Restrictions.Region;
import io.github.hessketch.inference.sweep.Statement.Holder;
import java.util.Arrays;
import java.util.List;

/**
 * States a problem with hundreds of further columns of zeros. They leave its optimum alone, and
 * send the solver to a working set or to conjugate gradients under the ridge.
 */
final class Padding {
  private static final int COLUMNS = 520;

  private Padding() {}

  /** Returns whether the solver has a way without a dense factor for these terms. */
  static boolean suits(Restrictions terms) {
    return terms.region == Region.EVERYWHERE
        ? terms.l1 > 0 || terms.ridge > 0
        : !List.of(Region.NUCLEAR_BALL, Region.OWN_BALL, Region.OWN_BOX).contains(terms.region);
  }

  static Problem stated(HardProblem problem, Holder holder) {
    HardProblem padded = ProblemGenerator.generate(problem.number);
    Arrays.setAll(padded.a, i -> Arrays.copyOf(problem.a[i], COLUMNS));
    Restrictions terms = problem.restrictions;
    boolean smooth = terms.region == Region.EVERYWHERE && terms.l1 == 0;
    // Dense rows of zeros would make a pass so dear that the factor pays.
    Problem data = Statement.data(padded, smooth ? Holder.SPARSE : holder);
    double[] lower = Arrays.copyOf(terms.lower, COLUMNS);
    double[] upper = Arrays.copyOf(terms.upper, COLUMNS);
    Problem stated = Statement.restricted(data, terms.withBounds(lower, upper), 1);
    // A column of zeros could spend the simplex's budget, and is free of a standardised term.
    boolean held = terms.region == Region.SIMPLEX || (terms.standardized && !smooth);
    return held ? stated.withBounds(lower, upper) : stated;
  }
}
