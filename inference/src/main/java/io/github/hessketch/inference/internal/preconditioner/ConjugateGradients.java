package io.github.hessketch.inference.internal.preconditioner;

import io.github.hessketch.inference.internal.objective.HessianProducts;
import io.github.hessketch.linalg.internal.factor.Factor;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Solves Hx = g for several g at once, preconditioned by R'R, with one product by H in each step.
 * Its coefficients are Rayleigh quotients of the preconditioned H, which it reports.
 */
public final class ConjugateGradients {
  private final Function<double[][], HessianProducts> hessian;
  private final Factor factor;
  private final DoubleConsumer quotients;
  private final double[] goals;
  private final double[][] residuals;
  private final double[][] directions;
  private final double[][] solution;

  /** Takes each R⁻ᵀg, and the norm to which it should fall. */
  public ConjugateGradients(
      Function<double[][], HessianProducts> hessian,
      Factor factor,
      DoubleConsumer quotients,
      double[][] whitened,
      double[] goals) {
    this.hessian = hessian;
    this.factor = factor;
    this.quotients = quotients;
    this.goals = goals;
    residuals = whitened.clone();
    directions = whitened.clone();
    solution = new double[whitened.length][factor.columns()];
  }

  public double[][] solution() {
    return solution;
  }

  /** Returns the norm of R⁻ᵀ(g − Hx) for one g, by the recurrence. */
  double residual(int c) {
    return Vectors.norm(residuals[c]);
  }

  private boolean done(int c) {
    return !(residual(c) > goals[c]);
  }

  public boolean done() {
    return IntStream.range(0, goals.length).allMatch(this::done);
  }

  public void step() {
    double[][] moves = new double[goals.length][];
    for (int c = 0; c < goals.length; c++) {
      moves[c] = factor.unwhiten(directions[c]);
    }
    HessianProducts products = hessian.apply(moves);
    for (int c = 0; c < goals.length; c++) {
      if (done(c) || !(products.energies[c] > 0)) {
        goals[c] = Double.POSITIVE_INFINITY;
        continue;
      }
      double before = Vectors.dot(residuals[c], residuals[c]);
      double length = before / products.energies[c];
      quotients.accept(1 / length);
      quotients.accept(products.energies[c] / Vectors.dot(directions[c], directions[c]));
      Vectors.axpy(length, moves[c], solution[c]);
      residuals[c] = Vectors.plus(residuals[c], -length, factor.whiten(products.images[c]));
      directions[c] =
          Vectors.plus(
              residuals[c], Vectors.dot(residuals[c], residuals[c]) / before, directions[c]);
    }
  }
}
