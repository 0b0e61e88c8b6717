package io.github.hessketch.inference.internal.penalty;

import io.github.hessketch.inference.internal.penalty.NoPenalty.FreeStep;
import io.github.hessketch.inference.internal.terms.SeparableTerms;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The l1 penalty, the l1 ball, bounds and the simplex, with terms of its own for each output. */
record PolyhedralPenalty(List<Polyhedron> outputs) implements Penalty.Sparse {
  @Override
  public Subproblem subproblem(HessianFactor factor) {
    return subproblem(factor, null);
  }

  @Override
  public Subproblem subproblem(HessianFactor factor, @Nullable Subproblem earlier) {
    return new EachOutput(
        factor,
        earlier instanceof EachOutput last
                && last.factor.equals(factor)
                && last.columns.length == outputs.size()
            ? last.columns
            : new ActiveColumns[outputs.size()]);
  }

  private final class EachOutput implements Subproblem {
    private final HessianFactor factor;

    /** Made on first need, and then kept, since the next face is seldom far from the last. */
    private final @Nullable ActiveColumns[] columns;

    private final DoubleSupplier[] resolutions = new DoubleSupplier[outputs.size()];

    EachOutput(HessianFactor factor, @Nullable ActiveColumns[] columns) {
      this.factor = factor;
      this.columns = columns;
    }

    @Override
    public double[][] solve(double[][] x, double[][] descent, double step) {
      return solve(x, descent, new double[x.length][0], step);
    }

    @Override
    public double[][] solve(double[][] x, double[][] descent, double[][] low, double step) {
      double[][] next = new double[x.length][];
      Arrays.setAll(next, c -> solve(c, x[c], descent[c], low[c], step));
      return next;
    }

    private double[] solve(int output, double[] x, double[] descent, double[] low, double step) {
      Polyhedron terms = outputs.get(output);
      if (!terms.penalises()) {
        FreeStep free = new FreeStep(factor, x, descent, step);
        double[] next = free.point;
        if (Vectors.finite(next) && Arrays.equals(next, terms.feasible(next))) {
          resolutions[output] = free::resolution;
          return next;
        }
      }
      ActiveColumns active = columns[output];
      if (active == null) {
        active = new ActiveColumns(factor);
        columns[output] = active;
      }
      ActiveSet method =
          new ActiveSet(new Face(active, factor, terms, descent, low, step), terms, x);
      double[] next = method.solve();
      resolutions[output] = method::resolution;
      return next;
    }

    @Override
    public double resolution(int output) {
      return resolutions[output].getAsDouble();
    }
  }

  @Override
  public double value(int output, double[] x) {
    return outputs.get(output).value(x);
  }

  @Override
  public double[][] feasible(double[][] x) {
    double[][] inside = new double[x.length][];
    Arrays.setAll(inside, c -> outputs.get(c).feasible(x[c]));
    return inside;
  }

  @Override
  public double[] ray(double[] direction) {
    return outputs.get(0).ray(direction);
  }

  @Override
  public double[] gap(double[][] x, double[][] descent, double[] headroom) {
    double[] gaps = new double[x.length];
    Arrays.setAll(gaps, c -> outputs.get(c).gap(x[c], descent[c], headroom[c]));
    return gaps;
  }

  @Override
  public @Nullable SeparableTerms separable(int output, int coordinates) {
    return outputs.get(output).separable(coordinates);
  }

  @Override
  public boolean canStayAtZero(int coordinates) {
    return 2 * IntStream.range(0, coordinates).filter(outputs.get(0)::canStayAtZero).count()
        >= coordinates;
  }

  @Override
  public boolean merges(int first, int second) {
    return outputs.get(0).merges(first, second);
  }

  @Override
  public double[][] sparsest(int coordinates) {
    return outputs.stream().map(terms -> terms.sparsest(coordinates)).toArray(double[][]::new);
  }

  @Override
  public Penalty select(int[] coordinates) {
    return new PolyhedralPenalty(outputs.stream().map(terms -> terms.select(coordinates)).toList());
  }

  @Override
  public double[] excess(int output, double[] descent, double[] margins, BitSet working) {
    return outputs.get(output).excess(descent, margins, working);
  }
}
