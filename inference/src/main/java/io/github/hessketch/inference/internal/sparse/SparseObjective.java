package io.github.hessketch.inference.internal.sparse;

import io.github.hessketch.inference.internal.Roundoff;
import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.inference.internal.terms.SeparableTerms;
import java.util.function.IntToDoubleFunction;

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
      inside[j] = terms.clip(j, columns.squares[j] == 0 ? 0 : x[j]);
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
  double rounding(double[] x, LossSums sums) {
    return Roundoff.ARITHMETIC * (sums.magnitude() + Math.sqrt(x.length) * penalties(x));
  }

  /** Returns some entries of the negative gradient of loss and ridge, at the last evaluated x. */
  double[] descent(double[] x, int[] coordinates) {
    double[] descent = columns.descent(coordinates);
    for (int k = 0; k < coordinates.length; k++) {
      descent[k] -= ridges[coordinates[k]] * x[coordinates[k]];
    }
    return descent;
  }

  /** Returns the coordinates that would move if their gradients changed by up to the margins. */
  int[] movable(double[] x, double[] descent, IntToDoubleFunction margins) {
    return Indices.where(
        x.length,
        j -> terms.gain(j, x[j], descent[j]) >= -margins.applyAsDouble(j) && !redundant(j, x[j]));
  }

  /**
   * Returns whether some optimum has this coordinate at its present value, whatever the gradient:
   * its column is zero, or an equal column can take its place. It would make the Hessian singular.
   */
  private boolean redundant(int j, double value) {
    int original = columns.originals[j];
    return columns.squares[j] == 0
        || (original != j && value == 0 && ridges[original] == 0 && terms.merges(original, j));
  }
}
