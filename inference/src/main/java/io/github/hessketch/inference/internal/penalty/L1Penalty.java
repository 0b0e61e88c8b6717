package io.github.hessketch.inference.internal.penalty;

import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The l1 ball, the l1 penalty and non-negativity, with terms of its own for each output. */
public record L1Penalty(List<L1Terms> outputs) implements Penalty {
  @Override
  public Subproblem subproblem(HessianFactor factor) {
    List<ActiveSet> solvers = new ArrayList<>();
    for (L1Terms terms : outputs) {
      solvers.add(new ActiveSet(factor, terms));
    }
    return new Subproblem() {
      @Override
      public double[][] solve(double[][] x, double[][] descent, double step) {
        double[][] next = new double[x.length][];
        for (int c = 0; c < x.length; c++) {
          next[c] = solvers.get(c).solve(x[c], descent[c], step);
        }
        return next;
      }

      @Override
      public boolean exact() {
        return solvers.stream().allMatch(ActiveSet::exact);
      }
    };
  }

  @Override
  public double value(int output, double[] x) {
    return outputs.get(output).weight() * outputs.get(output).norm(x);
  }

  @Override
  public double[][] feasible(double[][] x) {
    double[][] inside = new double[x.length][];
    Arrays.setAll(inside, c -> outputs.get(c).feasible(x[c]));
    return inside;
  }

  @Override
  public boolean allowsRay(double[] direction) {
    L1Terms terms = outputs.get(0);
    double backwards = Vectors.largest(Vectors.plus(direction, -1, terms.feasible(direction)));
    return terms.weight() == 0
        && Double.isInfinite(terms.radius())
        && backwards <= 1e-10 * Vectors.largest(direction);
  }

  @Override
  public double[] gap(double[][] x, double[][] descent, double[] headroom) {
    double[] gaps = new double[x.length];
    for (int c = 0; c < x.length; c++) {
      gaps[c] = outputs.get(c).gap(x[c], descent[c], headroom[c]);
    }
    return gaps;
  }
}
