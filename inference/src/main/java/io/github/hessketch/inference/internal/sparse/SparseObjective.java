package io.github.hessketch.inference.internal.sparse;

import io.github.hessketch.inference.internal.Roundoff;
import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.inference.internal.terms.SeparableTerms;
import java.util.function.IntPredicate;

/** One problem's ridge and penalty, on a copy of its columns. */
final class SparseObjective {
  final Objective whole;
  final SparseColumns columns;
  final SeparableTerms terms;
  final double[] ridges;

  SparseObjective(Objective whole, SparseColumns columns, SeparableTerms terms) {
    this.whole = whole;
    this.columns = columns;
    this.terms = terms;
    ridges = whole.ridges;
  }

  /** Returns x within the bounds, and nearest to 0 where its column is zero. */
  double[] feasible(double[] x) {
    double[] inside = new double[x.length];
    for (int j = 0; j < x.length; j++) {
      inside[j] = terms.clip(j, columns.lengths[j] == 0 ? 0 : x[j]);
    }
    return inside;
  }

  /** Returns x'Λx for the diagonal matrix Λ of the ridges. */
  double ridgeEnergy(double[] x) {
    double sum = 0;
    for (int j = 0; j < x.length; j++) {
      sum += ridges[j] * x[j] * x[j];
    }
    return sum;
  }

  /** Returns the ridge's term plus the penalty. */
  double penalties(double[] x) {
    return ridgeEnergy(x) / 2 + terms.value(x);
  }

  /** Bounds the objective's rounding: a plain sum of d terms is off by about ε√d of their size. */
  double rounding(double value, LossSums sums) {
    return Roundoff.ARITHMETIC
        * (sums.magnitude() + Math.sqrt(ridges.length) * Math.abs(value - sums.value()));
  }

  /** Returns some entries of the negative gradient of loss and ridge, at the last evaluated x. */
  double[] descent(double[] x, int[] coordinates) {
    double[] descent = columns.descent(coordinates);
    for (int k = 0; k < coordinates.length; k++) {
      descent[k] -= ridges[coordinates[k]] * x[coordinates[k]];
    }
    return descent;
  }

  /**
   * Returns the coordinates that {@link #movable} might return, without reading a column. No entry
   * of the loss's gradient exceeds Σw|a| times the greatest derivative, which keeps most rare
   * columns at 0 under an l1 penalty.
   */
  int[] candidates(double[] x, LossSums sums, double change, double share) {
    double derivative = sums.greatestDerivative();
    return Indices.where(
        x.length,
        j ->
            x[j] != 0
                || columns.absoluteSums[j] * derivative + change * columns.lengths[j]
                    >= (1 - share) * terms.weight(j));
  }

  /**
   * Returns those of some coordinates that would move if their gradients changed by {@code change}
   * times their columns' lengths, plus a share of their l1 weights.
   */
  int[] movable(double[] x, int[] some, double[] descent, double change, double share) {
    IntPredicate moves =
        k -> {
          int j = some[k];
          double margin = change * columns.lengths[j] + share * terms.weight(j);
          return terms.gain(j, x[j], descent[k]) >= -margin && !redundant(j, x[j]);
        };
    return Indices.pick(some, Indices.where(some.length, moves));
  }

  /**
   * Returns whether some optimum has this coordinate at its present value, whatever the gradient:
   * its column is zero, or an equal column can take its place. It would make the Hessian singular.
   */
  private boolean redundant(int j, double value) {
    int original = columns.originals[j];
    return columns.lengths[j] == 0
        || (original != j && value == 0 && ridges[original] == 0 && terms.merges(original, j));
  }
}
