package io.github.hessketch.inference.internal.path;

import io.github.hessketch.inference.internal.objective.EvaluatedPoint;
import io.github.hessketch.inference.internal.penalty.Regularisation;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Guesses the next optimum of a path along the line through the last two. Its error is of second
 * order in the change of the penalty, where that of the last optimum is of first order.
 */
public final class Extrapolation {
  /** Beyond this multiple of the last step, the line says little. */
  private static final double FURTHEST = 2;

  private record Step(Regularisation terms, EvaluatedPoint optimum) {}

  private @Nullable Step older;
  private @Nullable Step last;

  /** Notes a step's optimum, or null if it has none. */
  public void add(Regularisation terms, @Nullable EvaluatedPoint optimum) {
    older = last;
    last = optimum == null ? null : new Step(terms, optimum);
  }

  /** Returns the last optimum, if the last step had one. */
  public @Nullable EvaluatedPoint last() {
    return last == null ? null : last.optimum;
  }

  /**
   * Returns a guess for these terms, which may be infeasible; null if the last step had no optimum.
   */
  public double @Nullable [][] guess(Regularisation terms, int free) {
    if (last == null || older == null) {
      return last == null ? null : last.optimum.x;
    }
    boolean byL1 = last.terms.l1Weight() != older.terms.l1Weight();
    ToDoubleFunction<Regularisation> weight =
        byL1 ? Regularisation::l1Weight : Regularisation::ridge;
    double here = weight.applyAsDouble(last.terms);
    double length =
        (weight.applyAsDouble(terms) - here) / (here - weight.applyAsDouble(older.terms));
    double[][] x = last.optimum.x;
    if (!(Math.abs(length) <= FURTHEST)) {
      return x;
    }
    double[][] guess = Vectors.plus(x, length, Vectors.plus(x, -1, older.optimum.x));
    for (int c = 0; c < x.length && terms.l1Weight() > 0; c++) {
      for (int j = free; j < x[c].length; j++) {
        // Under an l1 penalty a coefficient that reaches 0 stays there for a while.
        guess[c][j] = guess[c][j] * x[c][j] > 0 ? guess[c][j] : 0;
      }
    }
    return guess;
  }
}
